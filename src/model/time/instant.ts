import { Temporal } from "temporal-polyfill";

/** Milliseconds since 1970 in UTC. */
export type Instant = number;

/** The last instant that RFC 3339 can write. */
export const LAST_INSTANT: Instant = Date.UTC(9999, 11, 31, 23, 59, 59, 999);
const FIRST_INSTANT: Instant = Date.parse("0000-01-01T00:00:00Z");

const RFC_3339 = /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d(\.\d{1,9})?([Zz]|[+-]\d\d:\d\d)$/;
/** For JSON Schemas. */
export const INSTANT_PATTERN = RFC_3339.source;

/** A Date, or RFC 3339 with an offset. Undefined for anything else, such as 30 February. */
export function parseInstant(value: unknown): Instant | undefined {
  let instant = Number.NaN;
  if (value instanceof Date) instant = value.getTime();
  else if (typeof value === "string" && RFC_3339.test(value)) {
    try {
      instant = Temporal.Instant.from(value).epochMilliseconds;
    } catch {
      return undefined;
    }
  }
  return instant >= FIRST_INSTANT && instant <= LAST_INSTANT ? instant : undefined;
}

/** RFC 3339 in UTC, with milliseconds only where there are any. */
export function formatInstant(instant: Instant): string {
  return new Date(instant).toISOString().replace(".000Z", "Z");
}

/** Null is never. */
export function earliest(a: Instant | null, b: Instant | null): Instant | null {
  return a === null ? b : b === null ? a : Math.min(a, b);
}
