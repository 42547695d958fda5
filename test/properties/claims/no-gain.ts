import type { Snapshot } from "../../../src/engine/index.js";
import { USERS } from "../histories/office.js";
import { iso, type Write } from "../histories/terms.js";
import { alwaysNeedsActivation } from "../naive/activation.js";
import { carriedBy } from "../naive/content.js";
import { DAY, HOUR } from "../naive/language.js";
import { grantsReaching } from "../naive/reach.js";
import { isSubset } from "../naive/sets.js";
import { find, idsOf, inPeriods, turningPoints, type World } from "../naive/world.js";
import { worldOf } from "./claim.js";
import { SETTINGS } from "./decisions.js";

export function isRevoking({ name, input }: Write, before: World, after: World) {
  if (name !== "changeValidity") return ["revoke", "relinquish", "shrinkPath", "decline", "suspend"].includes(name);
  const [was, is] = [before, after].map(({ grants }) => find(grants, input.id)!);
  // An assignment that ends sooner can meet a `noneOf` sooner.
  if (was.kind === "assignment") return false;
  return (
    !is || turningPoints([was, is], after.now).every((at) => !inPeriods(is.periods, at) || inPeriods(was.periods, at))
  );
}

/** The grants that newly reach a user, or give them more. */
function* widened(before: World, after: World, user: string) {
  for (const grant of grantsReaching(after, user)) {
    const old = find(grantsReaching(before, user), grant.id);
    // A role that is new is worth just its permissions.
    const added = idsOf(after.roles).filter((role) => !find(before.roles, role));
    const more = (part: "roles" | "permissions") =>
      !isSubset(carriedBy(after, grant)[part], new Set([...carriedBy(before, old!)[part], ...added]));
    if (!old) yield `${grant.id} newly reaches ${user}`;
    else if (more("roles") || more("permissions")) yield `${grant.id} gives ${user} more`;
  }
}

/** A transfer returns to its delegator, and a separated role works unactivated once its rival is gone. */
const isExcepted = (before: Snapshot, { grant, reason }) =>
  reason === "TRANSFERRED" || (reason === "NEEDS_ACTIVATION" && !alwaysNeedsActivation(worldOf(before), grant));

/** What a splice moves no longer ends with the removed link, even where that link's holder was about to stop qualifying. */
function outlastsItsFormerSource(before: Snapshot, after: Snapshot, id: string, was: World) {
  const path = after.livePath(after.grant(id)!);
  return path.some((grant) => {
    const formerSource = find(was.grants, grant.id)?.source;
    const isMoved = grant.kind === "delegation" && grant.source !== formerSource;
    return isMoved && before.endedGrant(grant.id)?.endReason === "SOURCE_LOST";
  });
}

function* newlyAllowed(before: Snapshot, after: Snapshot, world: World) {
  for (const setting of SETTINGS) {
    for (const user of USERS) {
      const had = before.whatCan(user, setting);
      for (const permission of after.whatCan(user, setting).filter((each) => !had.includes(each))) {
        const { via } = after.check({ user, permission, ...setting });
        const miss = before.check({ user, permission, ...setting, via: via!.id }).misses[0];
        if (miss ? isExcepted(before, miss) : outlastsItsFormerSource(before, after, via!.id, world)) continue;
        const was = miss?.reason ?? "not theirs";
        yield `${user} gains ${permission} via ${via!.id} (it was ${was}) at ${iso(after.now)} with ${JSON.stringify(setting)}`;
      }
    }
  }
}

/** What anybody gains by a revocation, now or later. */
export function* gainsByRevoking(before: Snapshot, after: Snapshot, was: World, is: World) {
  for (const user of USERS) yield* widened(was, is, user);
  const instants = [...turningPoints(was.grants, was.now), was.now + 11 * HOUR, was.now + DAY];
  for (const instant of instants) yield* newlyAllowed(before.at(instant), after.at(instant), was);
}

const UNDER_ADMIN_RULES = [
  "assign",
  "unassign",
  "grantPermission",
  "revokePermission",
  "addJunior",
  "removeJunior",
  "addRole",
  "removeRole",
];

export function gainsByAdministering({ as, name, input }: Write, was: World, is: World) {
  const retimes = name === "changeValidity" && find(was.grants, input.id)?.kind === "assignment";
  if (as === undefined || !(retimes || UNDER_ADMIN_RULES.includes(name))) return [];
  const mayDoAll = grantsReaching(was, as).some((grant) => carriedBy(was, grant).permissions.has("locum:admin"));
  return mayDoAll ? [] : widened(was, is, as);
}
