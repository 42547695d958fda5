import { Temporal } from "temporal-polyfill";

/** An IANA name such as Europe/Berlin, UTC, or an offset such as +02:00. */
export function isTimeZone(text: string): boolean {
  // Temporal would also pick a zone out of a whole date and time.
  if (!/^([A-Za-z][\w+/-]{0,63}|[+-]\d\d:\d\d)$/.test(text)) return false;
  try {
    new Temporal.ZonedDateTime(0n, text);
    return true;
  } catch {
    return false;
  }
}
