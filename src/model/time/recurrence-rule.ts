import { Temporal } from "temporal-polyfill";

/** A reason why a recurrence cannot be saved. */
export class BadRecurrence extends Error {}

const FREQUENCIES = ["DAILY", "WEEKLY", "MONTHLY", "YEARLY"] as const;
const MOST_DAYS = { DAILY: 1, WEEKLY: 7, MONTHLY: 31, YEARLY: 366 };
const WEEKDAYS = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];
const PARTS = "FREQ INTERVAL COUNT UNTIL BYDAY BYMONTHDAY BYMONTH BYYEARDAY BYWEEKNO BYSETPOS WKST".split(" ");
const LONGEST = 1_000;

export interface Rule {
  readonly freq: (typeof FREQUENCIES)[number];
  readonly interval: number;
  readonly count?: number;
  readonly until?: Temporal.ZonedDateTime;
  readonly byDay?: string[];
  readonly byMonthDay?: number[];
  readonly byMonth?: number[];
  readonly byYearDay?: number[];
  readonly byWeekNo?: number[];
  readonly bySetPos?: number[];
  readonly wkst?: string;
}

function bad(message: string): never {
  throw new BadRecurrence(message);
}

/**
 * Reads an RFC 5545 rule against an allow-list. The library's own reader drops what it does not understand, so
 * that a mistyped UNTIL would make a grant endless.
 */
export function readRule(text: string, timeZone: string): Rule {
  const parts = partsOf(text);
  const freq =
    FREQUENCIES.find((each) => each === parts.get("FREQ")) ?? bad(`rrule needs a FREQ of ${FREQUENCIES.join(", ")}`);
  const numbers = (name: string, least: number, most: number) =>
    listOf(parts.get(name))?.map((value) => whole(name, value, least, most));
  const single = (name: string, most: number) => {
    const value = parts.get(name);
    return value === undefined ? undefined : whole(name, value, 1, most);
  };
  const until = parts.get("UNTIL");
  const rule: Rule = {
    freq,
    interval: single("INTERVAL", 1_000) ?? 1,
    count: single("COUNT", 1_000),
    until: until === undefined ? undefined : readUntil(until, timeZone),
    byDay: listOf(parts.get("BYDAY"))?.map((day) => readDay(day, freq, parts)),
    byMonthDay: numbers("BYMONTHDAY", -31, 31),
    byMonth: numbers("BYMONTH", 1, 12),
    byYearDay: numbers("BYYEARDAY", -366, 366),
    byWeekNo: numbers("BYWEEKNO", -53, 53),
    bySetPos: numbers("BYSETPOS", -MOST_DAYS[freq], MOST_DAYS[freq]),
    wkst: parts.get("WKST"),
  };
  if (rule.wkst !== undefined && !WEEKDAYS.includes(rule.wkst)) bad(`WKST must be one of ${WEEKDAYS.join(", ")}`);
  if (rule.count && rule.until) bad("rrule takes COUNT or UNTIL, not both");
  if (rule.byMonthDay && freq === "WEEKLY") bad("BYMONTHDAY does not go with FREQ=WEEKLY");
  if ((rule.byYearDay ?? rule.byWeekNo) && freq !== "YEARLY") bad("BYYEARDAY and BYWEEKNO need FREQ=YEARLY");
  if ([rule.byMonthDay, rule.byYearDay, rule.byWeekNo].filter(Boolean).length > 1) {
    bad("rrule takes only one of BYMONTHDAY, BYYEARDAY and BYWEEKNO");
  }
  if (rule.bySetPos && !(rule.byDay ?? rule.byMonthDay ?? rule.byMonth ?? rule.byYearDay ?? rule.byWeekNo)) {
    bad("BYSETPOS needs another BY part to choose from");
  }
  return rule;
}

function partsOf(text: string): Map<string, string> {
  if (text.length > LONGEST) bad(`rrule is longer than ${LONGEST} characters`);
  const parts = new Map<string, string>();
  const body = text.trim().toUpperCase();
  for (const part of body.replace(/^RRULE:|;$/g, "").split(";")) {
    const [, name = "", value = ""] =
      /^(\w+)=([\w,+-]+)$/.exec(part) ?? bad(`${JSON.stringify(part)} in rrule is not of the form NAME=VALUE`);
    if (/^BY(HOUR|MINUTE|SECOND)$/.test(name)) bad(`${name} is not supported: the time of day is that of start`);
    if (!PARTS.includes(name)) bad(`rrule has no part ${name}, only ${PARTS.join(", ")}`);
    if (parts.has(name)) bad(`rrule gives ${name} twice`);
    parts.set(name, value);
  }
  return parts;
}

function listOf(value: string | undefined): string[] | undefined {
  return value === undefined ? undefined : [...new Set(value.split(","))];
}

function whole(name: string, text: string, least: number, most: number): number {
  const value = /^[+-]?\d+$/.test(text) ? Number(text) : 0;
  if (value !== 0 && value >= least && value <= most) return value;
  return bad(`${name} takes whole numbers from ${least} to ${most}${least < 0 ? " other than 0" : ""}, not "${text}"`);
}

function readDay(text: string, freq: Rule["freq"], parts: ReadonlyMap<string, string>): string {
  const [ordinal, day] = [text.slice(0, -2), text.slice(-2)];
  if (!WEEKDAYS.includes(day) || !/^([+-]?\d+)?$/.test(ordinal)) {
    bad(`BYDAY takes ${WEEKDAYS.join(", ")}, not "${text}"`);
  }
  if (ordinal === "") return day;
  if (freq === "DAILY" || freq === "WEEKLY" || parts.has("BYWEEKNO")) {
    bad(`a numbered day such as ${text} needs FREQ=MONTHLY or YEARLY, and no BYWEEKNO`);
  }
  const most = freq === "MONTHLY" || parts.has("BYMONTH") ? 5 : 53;
  return `${whole("a numbered BYDAY", ordinal, -most, most)}${day}`;
}

/** In UTC with a Z, and otherwise local. A date alone includes that day. */
function readUntil(text: string, timeZone: string): Temporal.ZonedDateTime {
  try {
    if (/^\d{8}T\d{6}Z$/.test(text)) return Temporal.Instant.from(text).toZonedDateTimeISO(timeZone);
    if (/^\d{8}T\d{6}$/.test(text)) return Temporal.PlainDateTime.from(text).toZonedDateTime(timeZone);
    if (/^\d{8}$/.test(text)) {
      return Temporal.PlainDate.from(text).add({ days: 1 }).toZonedDateTime(timeZone).subtract({ seconds: 1 });
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return bad(`UNTIL must be a date such as 20301231 or 20301231T170000Z, not "${text}"`);
}
