import { refuse } from "../refusal.js";
import { addDuration } from "./duration.js";
import { formatInstant, LAST_INSTANT, type Instant } from "./instant.js";
import { join, periodAt, since, type Period, type Periods } from "./periods.js";
import { windowAt, type Recurrence } from "./recurrence.js";

/** Time as a request gives it: `from` with `until` or `for`, or `periods`. */
export interface Validity {
  readonly from: Instant | null;
  readonly until: Instant | null;
  readonly for: string | null;
  readonly periods: readonly { readonly from: Instant | null; readonly until: Instant | null }[] | null;
  readonly recurrence: Recurrence | null;
}

export const ALWAYS: Validity = { from: null, until: null, for: null, periods: null, recurrence: null };

export function isWithin(periods: Periods, recurrences: readonly Recurrence[], instant: Instant): boolean {
  if (!periodAt(periods, instant)) return false;
  for (const recurrence of recurrences) if (!windowAt(recurrence, instant)) return false;
  return true;
}

/** Whether a request leaves its end to the source and the rule. */
export function isOpenEnded(validity: Validity): boolean {
  return (validity.until ?? validity.for ?? validity.periods) === null;
}

function periodsAsked(validity: Validity) {
  return validity.periods ?? [{ from: validity.from, until: validity.until }];
}

/** What is wrong with a validity whatever the time, as the end of a sentence. */
export function validityFault(validity: Validity): string | undefined {
  for (const { from, until } of periodsAsked(validity)) {
    if (from !== null && until !== null && until <= from) {
      return `has a period that ends (${formatInstant(until)}) no later than it begins (${formatInstant(from)})`;
    }
  }
  const tooLong = validity.for !== null && addDuration(validity.from ?? 0, validity.for) > LAST_INSTANT;
  return tooLong ? "lasts beyond the year 9999; leave the end out to mean for ever" : undefined;
}

/** The periods that a validity asks for, where a `from` that is left out means `start`. There may be none. */
export function periodsOf(validity: Validity, start: Instant): Period[] {
  const asked = periodsAsked(validity).map(({ from, until }) => ({
    from: from ?? start,
    until: validity.for === null ? until : Math.min(addDuration(from ?? start, validity.for), LAST_INSTANT),
  }));
  return join(asked.filter(({ from, until }) => until === null || from < until));
}

/** The same for a request made now, which must have some time left. */
export function requestedPeriods(validity: Validity, now: Instant): Period[] {
  const periods = periodsOf(validity, now);
  if (since(periods, now).length === 0) {
    refuse("INVALID", `The validity has no time left; it must end after ${formatInstant(now)}.`, {
      path: ["validity"],
    });
  }
  return periods;
}
