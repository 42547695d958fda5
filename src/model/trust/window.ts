import { Draft } from "../state/draft.js";
import { dueKeys } from "../state/due.js";
import type { State } from "../state/state.js";
import { addDuration } from "../time/duration.js";
import { earliest, LAST_INSTANT, type Instant } from "../time/instant.js";
import { each, type Work } from "../work.js";
import type { Write } from "../write.js";
import { feedbackDue, type Feedback } from "./records.js";
import { trustTermsOf } from "./trust.js";

/* Feedback carries the end of its time in the window, and time marks it as lapsed. So trust is read off a state alone. */

/** As it stands under the state's window. */
export function underWindow(state: State, { until, lapsed, ...feedback }: Feedback, now: Instant): Feedback {
  const { window } = trustTermsOf(state);
  const end = window === null ? Infinity : addDuration(feedback.createdAt, window);
  return end > LAST_INSTANT ? feedback : { ...feedback, until: end, ...(end <= now && { lapsed: true }) };
}

/** After a write has changed the window. A wider one brings feedback back. */
export function* applyWindow({ draft, state, now }: Write): Work {
  if (trustTermsOf(state).window === trustTermsOf(draft.base).window) return;
  yield* each(state.feedback.all(), (feedback) => {
    draft.put("feedback", underWindow(state, feedback, now));
  });
}

export function lapseFeedback(draft: Draft, at: Instant): void {
  const [key = ""] = dueKeys(at);
  for (const feedback of draft.state.feedback.where("due", key)) draft.put("feedback", { ...feedback, lapsed: true });
}

/** When time alone may next change a user's trust. Null is never. */
export function nextLapseOfFeedback(state: State, user: string): Instant | null {
  if (!state.feedback.first("due")) return null;
  return state.feedback.where("user", user).reduce<Instant | null>((due, one) => earliest(due, feedbackDue(one)), null);
}

/** Each costs a fit of the trend. */
const MOST_LAPSES_TRIED = 8;

/** The first lapse of a user's feedback that changes an answer. It may be early, and never late. Null is never. */
export function turnOfTrust(state: State, user: string, answerIn: (state: State) => unknown): Instant | null {
  let at = nextLapseOfFeedback(state, user);
  if (at === null) return null;
  const today = answerIn(state);
  const draft = new Draft(state);
  for (let tried = 0; at !== null && tried < MOST_LAPSES_TRIED; tried++) {
    for (const feedback of draft.state.feedback.where("user", user)) {
      if (feedbackDue(feedback) === at) draft.put("feedback", { ...feedback, lapsed: true });
    }
    if (answerIn(draft.finish()) !== today) break;
    at = nextLapseOfFeedback(draft.state, user);
  }
  return at;
}
