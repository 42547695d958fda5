import { counted, listed } from "./names.js";

export const DAY = 86_400_000;

/** The words around a date are English, so only an English locale's own order is followed. */
const LOCALE = /^en(-[A-Z]{2})?$/.test(navigator.language) ? navigator.language : "en-GB";
const format = (options: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat(LOCALE, options);

export const ZONE = format({}).resolvedOptions().timeZone;
export const ZONE_NAME = ZONE.replaceAll("_", " ");

const THIS_YEAR = format({ day: "numeric", month: "short" });
const ANY_YEAR = format({ day: "numeric", month: "short", year: "numeric" });
const CLOCK = format({ timeStyle: "short" });
const IN_FULL = format({ dateStyle: "full" });

type Instant = string | number;

export function day(instant: Instant): string {
  const date = new Date(instant);
  return (date.getFullYear() === new Date().getFullYear() ? THIS_YEAR : ANY_YEAR).format(date);
}

export const clock = (instant: Instant) => CLOCK.format(new Date(instant));
export const moment = (instant: Instant) => `${day(instant)}, ${clock(instant)}`;
export const dayInFull = (instant: Instant) => IN_FULL.format(new Date(instant));

export const isToCome = (instant: string, margin = 0) => Date.parse(instant) > Date.now() + margin;

export function fromNow(instant: string): string {
  const minutes = Math.max(1, (Date.parse(instant) - Date.now()) / 60_000);
  if (minutes < 90) return `in ${counted(Math.round(minutes), "minute")}`;
  if (minutes < 36 * 60) return `in ${counted(Math.round(minutes / 60), "hour")}`;
  return `in ${counted(Math.round(minutes / 1440), "day")}`;
}

/** Puts the instants in one of the server's sentences into the viewer's zone. Quoted text is someone's own, and stays. */
export function localised(sentence: string): string {
  return sentence.replace(/"(?:[^"\\]|\\.)*"|(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?Z)/g, (all, instant?: string) =>
    instant && !Number.isNaN(Date.parse(instant)) ? moment(instant) : all,
  );
}

const UNITS = ["year", "month", "week", "day", "hour", "minute", "second"];
const DURATION = /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;

export function lengthOf(duration: string): string {
  const amounts = DURATION.exec(duration)?.slice(1) ?? [];
  const parts = UNITS.flatMap((unit, index) => (Number(amounts[index]) ? counted(Number(amounts[index]), unit) : []));
  return listed(parts, { most: UNITS.length }) || duration;
}

/** What an <input type="datetime-local"> holds, from an instant. */
export function toLocalInput(instant: Instant): string {
  const date = new Date(instant);
  if (Number.isNaN(date.getTime())) return "";
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

export function fromLocalInput(text: string): string | undefined {
  const date = new Date(text);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

export const WEEKDAYS = { MO: "Mon", TU: "Tue", WE: "Wed", TH: "Thu", FR: "Fri", SA: "Sat", SU: "Sun" };

interface Recurrence {
  readonly start: string;
  readonly rrule: string;
  readonly duration: string | null;
  readonly end: string | null;
  readonly timeZone: string;
}

/** A rule that has no everyday words is shown as it is. */
function daysOf(rrule: string): string {
  if (rrule === "FREQ=DAILY") return "Every day";
  const days = /^FREQ=(?:WEEKLY|DAILY);BYDAY=((?:(?:MO|TU|WE|TH|FR|SA|SU),?)+)$/.exec(rrule)?.[1];
  if (days === "MO,TU,WE,TH,FR") return "Weekdays";
  return days?.replace(/\w+/g, (code) => WEEKDAYS[code as keyof typeof WEEKDAYS]).replaceAll(",", ", ") ?? rrule;
}

export function windowsOf({ start, rrule, duration, end, timeZone }: Recurrence): string {
  const until = end ? `to ${end}` : `for ${lengthOf(duration ?? "")}`;
  return `${daysOf(rrule)}, from ${start.slice(11, 16)} ${until} (${timeZone.replaceAll("_", " ")})`;
}
