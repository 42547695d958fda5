import type { Change } from "../state/change.js";
import { Draft } from "../state/draft.js";
import { dueKeys } from "../state/due.js";
import { nextDue, type State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { lapseFeedback } from "../trust/window.js";
import { dropFulfilments } from "../usage/obligations.js";
import type { Work } from "../work.js";
import { settle } from "./settle.js";

/** What time did at one instant. */
export interface TimeStep {
  readonly at: Instant;
  readonly changes: Change[];
  readonly state: State;
}

/** Takes a state through the next instant at which something falls due, if that is no later than `now`. */
export function* timeStep(state: State, now: Instant): Work<TimeStep | undefined> {
  const at = nextDue(state);
  if (at === null || at > now) return undefined;
  const draft = new Draft(state);
  draft.cause = "TIME";
  const [key = ""] = dueKeys(at);
  for (const { id } of state.blocks.where("due", key)) draft.remove("blocks", id);
  for (const { id } of state.templateUses.where("due", key)) draft.remove("templateUses", id);
  lapseFeedback(draft, at);
  dropFulfilments(draft, "due", key);
  const holders = [...state.sessions.where("due", key), ...state.uses.where("due", key)].map(
    ({ user }) => ({ kind: "USER", id: user }) as const,
  );
  yield* settle(draft, at, { besides: { grants: state.grants.where("due", key), holders } });
  if ((nextDue(draft.state) ?? Infinity) <= at) throw new Error("Bug: something stayed due after it was settled.");
  return { at, changes: draft.changes(), state: draft.finish() };
}
