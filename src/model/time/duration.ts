import { Temporal } from "temporal-polyfill";
import type { Instant } from "./instant.js";

/** For JSON Schemas. It lets through a few oddities that `isDuration` refuses, such as a T with nothing after it. */
export const DURATION_PATTERN = String.raw`^P(?=.)(\d+[Yy])?(\d+[Mm])?(\d+[Ww])?(\d+[Dd])?([Tt](\d+([.,]\d+)?[HhMmSs]){0,3})?$`;

function parse(text: string): Temporal.Duration | undefined {
  try {
    return text.startsWith("P") ? Temporal.Duration.from(text) : undefined;
  } catch {
    return undefined;
  }
}

/** ISO 8601, such as PT8H or P14D, and not negative. */
export function isDuration(text: string): boolean {
  return parse(text) !== undefined;
}

/** Counted in UTC, so a day is 24 hours and a month is a calendar month. Infinity if that is past any date. */
export function addDuration(instant: Instant, duration: string): Instant {
  try {
    return Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO("UTC").add(duration).epochMilliseconds;
  } catch (error) {
    if (error instanceof RangeError && isDuration(duration)) return Infinity;
    throw error;
  }
}
