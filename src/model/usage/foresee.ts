import { nextDue, type State } from "../state/state.js";
import type { Instant } from "../time/instant.js";

const MINUTE = 60_000;
const PROBES = 120;

/**
 * Nothing tells when an expression that reads the clock will turn false, so it is tried: at each of the next 120 whole
 * minutes, and then between the last two to the millisecond. The steps grow with the time for which a use has been idle,
 * so one that is abandoned costs a few events and not one every two hours. If it holds throughout, the answer is the
 * last instant that was tried, from which to look on.
 */
export function firstFailure(
  holdsAt: (instant: Instant) => boolean,
  now: Instant,
  idle: number,
  limit: Instant,
): Instant {
  const step = MINUTE * Math.max(1, Math.floor(idle / PROBES / MINUTE));
  let good = now;
  for (let probes = 0; probes < PROBES && good < limit; probes++) {
    let bad = Math.min(limit, (Math.floor(good / step) + 1) * step);
    if (holdsAt(bad)) {
      good = bad;
      continue;
    }
    while (bad - good > 1) {
      const middle = Math.floor((good + bad) / 2);
      if (holdsAt(middle)) good = middle;
      else bad = middle;
    }
    return bad;
  }
  return good;
}

/** The first instant at which time could cut off a use whose `onEnd` changes attributes. Infinity is never. */
export function nextUpdateByTime(state: State): Instant {
  const mayUpdate = state.uses.size > 0 && state.usageRules.all().some(({ onEnd }) => onEnd.length > 0);
  return (mayUpdate ? nextDue(state) : null) ?? Infinity;
}
