import type { User } from "../catalogue/records.js";
import { PermissionSet } from "../catalogue/permission-set.js";
import { LocumError } from "../errors.js";
import { execute } from "../execute.js";
import { isRelay, pathOf } from "../grants/path.js";
import { pathsReaching } from "../grants/reach.js";
import type { Grant } from "../grants/records.js";
import { covers } from "../grants/scope.js";
import { standingOf } from "../grants/standing.js";
import type { Input } from "../input/requests.js";
import type { RefusalCode } from "../refusal.js";
import type { State } from "../state/state.js";
import { firstFrom, periodAt } from "../time/periods.js";
import type { Work } from "../work.js";
import type { Circumstances } from "../write.js";

/** Refusals that are about the request. If every recipient gets only these, it is an error and not an empty list. */
const ERRORS: Partial<Record<RefusalCode, LocumError["code"]>> = {
  INVALID: "INVALID",
  NOT_FOUND: "NOT_FOUND",
  NOT_AUTHORIZED: "FORBIDDEN",
};

/** Whether a new delegation would give a user a permission that they lack in its scope when it begins; if it has none, a role. */
function givesSomethingNew(before: State, after: State, user: User, grant: Grant): boolean {
  const { carried } = pathOf(after, grant);
  const held = pathsReaching(before, standingOf(before, user))
    .filter((path) => path.grant.state === "ACTIVE" && covers(path.grant.scope, grant.scope))
    .filter((path) => !isRelay(path) && periodAt(path.grant.periods, firstFrom(grant.periods)))
    .map((path) => path.carried);
  if (carried.permissions.isEmpty) return [...carried.roles].some((role) => !held.some(({ roles }) => roles.has(role)));
  return !carried.permissions.within(PermissionSet.union(held.map(({ permissions }) => permissions)));
}

/** The users to whom a request would succeed and give something new, found by making it to each. */
export function* candidates(state: State, input: Input<"delegate">, circumstances: Circumstances): Work<User[]> {
  if (input.to?.length) throw new LocumError("INVALID", "`candidates` finds the recipients; leave out `to`.");
  let obstacle: LocumError | undefined;
  let isPossible = false;
  const found: User[] = [];
  for (const user of state.users.all()) {
    const command = { name: "delegate", input: { ...input, id: null, to: [{ user: user.id }] } } as const;
    const { refusals, created, state: after } = yield* execute(state, command, circumstances);
    const [first] = refusals;
    const code = first && ERRORS[first.code];
    if (code && refusals.every((each) => each.code in ERRORS)) obstacle ??= new LocumError(code, first.message);
    else isPossible = true;
    if (created.some((grant) => givesSomethingNew(state, after, user, grant))) found.push(user);
    yield;
  }
  if (obstacle && !isPossible) throw obstacle;
  return found;
}
