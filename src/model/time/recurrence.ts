import { Temporal } from "temporal-polyfill";
import { BoundedCache } from "../bounded-cache.js";
import { addDuration, isDuration } from "./duration.js";
import type { Instant } from "./instant.js";
import { BadRecurrence, readRule } from "./recurrence-rule.js";
import { Schedule, type Window } from "./recurrence-schedule.js";
import { isTimeZone } from "./zone.js";

export type { Window } from "./recurrence-schedule.js";

/** Windows that come back, in the local time of a named zone. It has one of `duration` and `end`. */
export interface Recurrence {
  readonly start: string;
  readonly rrule: string;
  readonly duration: string | null;
  readonly end: string | null;
  readonly timeZone: string;
}

const DAY = 86_400_000;
const LONGEST_WINDOW = 3_653 * DAY;

/** Why a recurrence cannot be saved, if it cannot. */
export function recurrenceFault(recurrence: Recurrence): string | undefined {
  const schedule = scheduleOf(recurrence);
  return typeof schedule === "string" ? schedule : undefined;
}

/** The window that holds the instant; of several, the one that began last. */
export function windowAt(recurrence: Recurrence, instant: Instant): Window | undefined {
  const schedule = scheduleOf(recurrence);
  try {
    return typeof schedule === "string" ? undefined : schedule.windowAt(instant);
  } catch {
    return undefined;
  }
}

/** No window opens or closes after the instant and before this. Infinity if none ever does. */
export function nextTurn(recurrence: Recurrence, instant: Instant): Instant {
  const schedule = scheduleOf(recurrence);
  try {
    return typeof schedule === "string" ? Infinity : (schedule.windowAt(instant)?.until ?? schedule.nextStart(instant));
  } catch {
    return instant;
  }
}

const schedules = new BoundedCache<string, Schedule | string>(2_000);

function scheduleOf(recurrence: Recurrence): Schedule | string {
  const { start, rrule, duration, end, timeZone } = recurrence;
  const key = JSON.stringify([start, rrule, duration, end, timeZone]);
  if (key.length > 2_000) return "it is too long";
  return schedules.get(key, () => {
    try {
      return read(recurrence);
    } catch (error) {
      return error instanceof BadRecurrence ? error.message : "rrule is too costly to work out; make it simpler";
    }
  });
}

function read({ start, rrule, duration, end, timeZone }: Recurrence): Schedule {
  if (!isTimeZone(timeZone)) {
    throw new BadRecurrence(`${JSON.stringify(timeZone)} is no time zone; use a name such as Europe/Berlin`);
  }
  const first = local(
    () => /^\d{4}-\d\d-\d\dT\d\d:\d\d(:[0-5]\d)?$/.test(start) && Temporal.PlainDateTime.from(start),
    "start must be a local date and time with no offset, such as 2030-01-07T09:00",
  );
  const rule = readRule(rrule, timeZone);
  if (end !== null && duration === null) {
    const time = local(
      () => /^\d\d:\d\d(:[0-5]\d)?$/.test(end) && Temporal.PlainTime.from(end),
      "end must be a local time from 00:00 to 23:59, such as 07:00",
    );
    return new Schedule(first, rule, timeZone, time, 3 * DAY);
  }
  if (duration === null || end !== null) throw new BadRecurrence("it takes exactly one of duration and end");
  if (!isDuration(duration)) throw new BadRecurrence("duration must be an ISO 8601 duration, such as PT8H or P1D");
  const length = addDuration(0, duration);
  if (length < 1) throw new BadRecurrence("duration must be longer than zero");
  if (length > LONGEST_WINDOW) throw new BadRecurrence("duration may be ten years at most");
  // Months and years, and the zone's days, may be longer elsewhere in the calendar than where they were measured.
  return new Schedule(first, rule, timeZone, Temporal.Duration.from(duration), length + 7 * DAY);
}

function local<T>(parse: () => T | false, message: string): T {
  try {
    const value = parse();
    if (value !== false) return value;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new BadRecurrence(message);
}
