import { blockedSteps, blocksOn, lossAlong } from "../blocks/loss.js";
import { PermissionSet } from "../catalogue/permission-set.js";
import { reachOverTime, type Claim } from "../constraints/claims.js";
import { nameRights, rightsWithin, rightsWithout, type Carried, type Rights } from "../grants/carried.js";
import type { Path } from "../grants/path.js";
import { covers } from "../grants/scope.js";
import { standingsOf } from "../grants/standing.js";
import { disclosureNewlyMet } from "../purposes/no-gain.js";
import { refuse } from "../refusal.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { contains } from "../time/periods.js";
import { describeItems, quote } from "../words.js";
import type { Write } from "../write.js";
import { isAdministrator } from "./powers.js";

/* Sets of permissions are compared across two states here. No admin rule edits permissions, so their bits agree. */

/** A claim, with what blocks leave of it in a scope at an instant. */
function accessOf(state: State, user: string, now: Instant) {
  return standingsOf(state, [user]).flatMap((standing) =>
    reachOverTime(state, standing, now).map((claim) => {
      const steps = blockedSteps(state, claim.path, blocksOn(state, standing));
      const blocks = steps.flatMap((step) => step.blocks);
      const left = (scope: string | null, at: Instant) =>
        rightsWithout(
          claim.path.carried,
          lossAlong(state.catalogue, steps, (block) => covers(block.scope, scope) && at < (block.until ?? Infinity)),
        );
      return { ...claim, blocks, left };
    }),
  );
}
type Access = ReturnType<typeof accessOf>[number];

export function comesOnFewerConditions(before: Path, after: Path): boolean {
  const { permissions } = after.carried;
  let [old, link]: (Carried | null)[] = [before.carried, after.carried];
  for (; old && link; old = old.above, link = link.above) {
    const { unconditional, conditional } = old;
    if (!link.unconditional.sharedWith(permissions).within(unconditional)) return true;
    for (const entry of link.conditional) {
      const ways = conditional.filter(({ when }) => when === entry.when).map((way) => way.permissions);
      if (!entry.permissions.sharedWith(permissions).within(PermissionSet.union([unconditional, ...ways]))) return true;
    }
  }
  return false;
}

function isMore(base: State, before: Access | undefined, after: Access, now: Instant): boolean {
  // A role that this write adds is named by no rule yet, so it is worth just its permissions.
  const isWithin = ({ roles, permissions }: Rights, outer: Rights) =>
    rightsWithin({ roles: new Set([...roles].filter((id) => base.roles.has(id))), permissions }, outer);
  if (!before || !contains(before.periods, after.periods)) return true;
  if (!isWithin(after.path.carried, before.path.carried) || comesOnFewerConditions(before.path, after.path))
    return true;
  return before.blocks.some(({ scope, until }) => {
    const at = Math.max(now, (until ?? Number.MAX_SAFE_INTEGER) - 1);
    return !isWithin(after.left(scope, at), before.left(scope, at));
  });
}

/** Whoever writes under an admin rule must gain nothing by it: no grant, no more content, no weaker condition. */
export function forbidGain(write: Write): void {
  const { draft, caller, now } = write;
  if (caller === null || isAdministrator({ ...write, state: draft.base })) return;
  write.guards.push(() => {
    const before = new Map(accessOf(draft.base, caller, now).map((access) => [access.path.grant.id, access]));
    const gained: Claim | undefined = accessOf(draft.state, caller, now).find((after) =>
      isMore(draft.base, before.get(after.path.grant.id), after, now),
    );
    const met = disclosureNewlyMet(draft.base, draft.state, caller, now);
    const what = gained
      ? describeItems(nameRights(draft.state.catalogue, gained.path.carried))
      : met && `disclosure ${quote(met.id)}`;
    if (what === undefined) return;
    refuse(
      "NOT_AUTHORIZED",
      `${quote(caller)} would gain by this themselves, through ${what}; another administrator must do it.`,
      { users: [caller] },
    );
  });
}
