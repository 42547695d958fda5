import { standingOf } from "../grants/standing.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { holdingsOf, type Holding } from "./holding.js";
import { includes, plainSetting } from "./question.js";
import { allowing } from "./tests.js";

function bestHolding(
  state: State,
  id: string,
  permission: string,
  right: number | string,
  scope: string | null,
  now: Instant,
) {
  const user = state.users.get(id);
  if (!user) return undefined;
  const holdings = holdingsOf(state, standingOf(state, user), now, ({ carried }) => includes(carried, right));
  return allowing(state, holdings, { user, permission, right, setting: plainSetting(now, scope) });
}

/** The grant by which someone holds a role in a scope: an assignment, if one passes every test of the decision. */
export function holdsRole(
  state: State,
  user: string,
  role: string,
  scope: string | null,
  now: Instant,
): Holding | undefined {
  return bestHolding(state, user, "", role, scope, now);
}

/** Whether a check with no resource and no context would allow. */
export function holdsPermission(state: State, user: string, permission: string, now: Instant): boolean {
  const bit = state.catalogue.permissions.bitOf(permission);
  return bit !== undefined && bestHolding(state, user, permission, bit, null, now) !== undefined;
}
