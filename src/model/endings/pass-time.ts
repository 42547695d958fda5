import type { Change } from "../state/change.js";
import { Draft } from "../state/draft.js";
import { dueKeys } from "../state/due.js";
import { nextDue, type State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { settle } from "./settle.js";

/** What time did at one instant. */
export interface TimeStep {
  readonly at: Instant;
  readonly changes: Change[];
  readonly state: State;
}

function step(state: State, at: Instant): TimeStep {
  const draft = new Draft(state);
  draft.cause = "TIME";
  const [key = ""] = dueKeys(at);
  for (const { id } of state.blocks.where("due", key)) draft.remove("blocks", id);
  const holders = state.sessions.where("due", key).map(({ user }) => ({ kind: "USER", id: user }) as const);
  settle(draft, at, { besides: { grants: state.grants.where("due", key), holders } });
  return { at, changes: draft.changes(), state: draft.finish() };
}

/** Takes a state through every instant up to `now` at which something falls due, one at a time. */
export function* timeSteps(state: State, now: Instant): Generator<TimeStep> {
  for (let current = state, due = nextDue(state); due !== null && due <= now;) {
    const taken = step(current, due);
    yield taken;
    current = taken.state;
    due = nextDue(current);
    if (due !== null && due <= taken.at) throw new Error("Bug: something stayed due after it was settled.");
  }
}

export function passTime(state: State, now: Instant): TimeStep[] {
  return [...timeSteps(state, now)];
}
