import { blocksOnUser, lossFrom } from "../blocks/loss.js";
import { countItems } from "../catalogue/records.js";
import { isNothing } from "../grants/carried.js";
import { amend, endGrant, exclude } from "../grants/edits.js";
import { childrenOf, withDescendants, type Path } from "../grants/path.js";
import { isUser, type Delegation } from "../grants/records.js";
import { scopesOverlap } from "../grants/scope.js";
import { sortedIds } from "../ids.js";
import type { Request } from "../input/requests.js";
import { same } from "../json.js";
import { refusal, type Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { ALWAYS } from "../time/validity.js";
import { describeGrant, listPhrases, quote } from "../words.js";
import type { Write } from "../write.js";
import type { RequestCheck } from "./attempt.js";

export function handoverShapeFaults(request: Request<"delegate">): Refusal[] {
  if (request.to.length > 1 || request.to.some(({ kind }) => kind !== "USER"))
    return [refusal("INVALID", "A HANDOVER goes to exactly one user.", { path: ["to"] })];
  if (request.roles.length !== 1 || countItems(request) !== 1)
    return [refusal("INVALID", "A HANDOVER names just the role of the assignment that moves.", { path: ["roles"] })];
  const limits = Object.entries({
    except: request.except.length > 0,
    scope: request.scope !== null,
    validity: !same(request.validity, ALWAYS),
    when: request.when !== null,
    where: request.where !== null,
    furtherSteps: request.furtherSteps !== 0,
    onwardTo: request.onwardTo !== null,
    ticket: request.ticket !== null,
    allowance: request.allowance !== null,
    purposes: request.purposes !== null,
    level: request.level !== null,
  }).flatMap(([field, given]) => (given ? field : []));
  if (limits.length === 0) return [];
  const message = `A HANDOVER moves an assignment whole; leave out ${listPhrases(limits.map((field) => `\`${field}\``))}.`;
  return [refusal("INVALID", message, { path: limits.slice(0, 1) })];
}

/** What the heir would get that no delegation could give, and so only an approver may let pass. */
export function undelegableHandedOver({ catalogue }: State, { source }: Path<Delegation>): string[] {
  return catalogue.permissions.idsOf(source.carried.permissions.sharedWith(catalogue.permissions.undelegable));
}

/** What stops a handover, both when it is asked for and when it is agreed to. */
export function handoverObstacles(state: State, path: Path<Delegation>): Refusal[] {
  const { grant } = path;
  if (state.users.get(grant.delegator)?.disabled) {
    return [
      refusal("NOT_AUTHORIZED", `${quote(grant.delegator)} is disabled, so their assignment cannot be handed over.`, {
        users: [grant.delegator],
      }),
    ];
  }
  return blocksAgainstHandover(state, path);
}

export function blocksAgainstHandover(state: State, path: Path<Delegation>): Refusal[] {
  const { grant, source } = path;
  // The heir gets all that the assignment carries, so blocks are asked as if a delegation carried that.
  const whole = { ...path, carried: source.carried };
  return [grant.delegator, grant.holder.id].flatMap((user) =>
    blocksOnUser(state, user)
      .filter(
        (block) => scopesOverlap(block.scope, grant.scope) && !isNothing(lossFrom(state.catalogue, whole, [block])),
      )
      .map(({ id }) =>
        refusal(
          "BLOCKED",
          `Block ${quote(id)} on ${quote(user)} removes some of what ${describeGrant(source.grant)} carries; it must be lifted first.`,
          { users: [user] },
        ),
      ),
  );
}

export const handoverChecks: RequestCheck = ({ write, path }) => {
  const { grant, source } = path;
  if (grant.mode !== "HANDOVER") return undefined;
  if (source.grant.kind !== "assignment" || !isUser(source.grant.holder, grant.delegator)) {
    const what = `${describeGrant(source.grant)} is not one`;
    return refusal(
      "NOT_HELD",
      `${quote(grant.delegator)} can hand over only an assignment made to them personally, and ${what}.`,
      { path: ["source"] },
    );
  }
  if (!grant.roles.includes(source.grant.role)) {
    return refusal(
      "INVALID",
      `A HANDOVER of ${describeGrant(source.grant)} names just its role, ${quote(source.grant.role)}.`,
      { path: ["roles"] },
    );
  }
  return handoverObstacles(write.state, path).map((obstacle) => ({
    ...obstacle,
    path: [obstacle.users?.includes(grant.delegator) ? "source" : "to"],
  }));
};

/** The request becomes an assignment with the old one's terms, and takes the tree below that. */
export function completeHandover({ draft, state, now }: Write, { grant, root }: Path<Delegation>): void {
  const { id, key, holder, createdAt, createdBy } = grant;
  const [leaver, heir] = [grant.delegator, holder.id];
  draft.put("grants", {
    ...root,
    id,
    key,
    holder,
    createdAt,
    createdBy,
    reason: grant.reason ?? root.reason,
    entry: null,
  });
  endGrant(draft, root, "HANDED_OVER", now);

  const inherited = <Made extends { maker: string }>(link: Made) =>
    link.maker === leaver ? { ...link, maker: heir } : link;
  for (const each of withDescendants(state, childrenOf(state, root.id))) {
    if (isUser(each.holder, heir) || each.mode === "HANDOVER") {
      endGrant(draft, each, "SOURCE_LOST", now);
      continue;
    }
    if (each.holder.kind !== "USER") exclude(draft, each, [leaver]);
    if (each.source !== root.id) continue;
    amend(draft, each, (current) => ({
      ...inherited(current),
      source: id,
      delegator: heir,
      kept: current.kept.map(inherited),
      formerUpstream: sortedIds([...current.formerUpstream, leaver]),
    }));
  }
}
