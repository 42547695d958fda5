import { standingOf } from "../grants/standing.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { holdingsOf, type Holding } from "./holding.js";
import { includes, plainSetting, type Question, type Setting } from "./question.js";
import { allowing } from "./tests.js";

function bestHolding(state: State, id: string, question: Omit<Question, "user">): Holding | undefined {
  const user = state.users.get(id);
  if (!user) return undefined;
  const { right, setting } = question;
  const holdings = holdingsOf(state, standingOf(state, user), setting.now, ({ carried }) => includes(carried, right));
  return allowing(state, holdings, { user, ...question });
}

/** The grant by which someone holds a role: an assignment, if one passes every test of the decision. */
export function holdsRole(state: State, user: string, role: string, setting: Setting): Holding | undefined {
  return bestHolding(state, user, { permission: "", right: role, setting });
}

/** Whether a check with no resource and no context would allow. */
export function holdsPermission(state: State, user: string, permission: string, now: Instant): boolean {
  const right = state.catalogue.permissions.bitOf(permission);
  return (
    right !== undefined && bestHolding(state, user, { permission, right, setting: plainSetting(now) }) !== undefined
  );
}
