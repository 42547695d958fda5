import { Temporal } from "temporal-polyfill";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A date as it was written, which may stand for several days. */
export interface WrittenDate {
  /** The day, as YYYY-MM-DD, under each order that gives one. */
  days: Map<DateOrder, string>;
  /** Such as 04.03.2031, which no country writes month first. */
  isDotted: boolean;
  hasShortYear: boolean;
  /** HH:MM:SS, perhaps with a fraction. */
  time: string | undefined;
  offset: string | undefined;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME =
  /(?:T|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)([.,]\d{1,9})?)? ?([ap]m)? ?(Z|UTC|GMT)? ?([+-]\d\d(?::?\d\d)?)?$/i;
/** Later two-digit years are as likely to be of the last century. */
const LAST_SHORT_YEAR = 68;

const pad = (value: number | string) => String(value).padStart(2, "0");

export function isTimeZone(name: string): boolean {
  try {
    Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(name);
    return true;
  } catch {
    return false;
  }
}

export function readDate(text: string): WrittenDate | undefined {
  if (text.length > 64) return undefined;
  const whole = text.replace(/\s+/g, " ").replace(WEEKDAY, "");
  const [clock = "", hour, minute = "", second = "00", fraction = "", half, utc, offset] = TIME.exec(whole) ?? [];
  let time: string | undefined;
  if (hour !== undefined) {
    if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return undefined;
    const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : hour;
    time = `${pad(hours)}:${minute}:${second}${fraction.replace(",", ".")}`;
  }
  const date = whole.slice(0, whole.length - clock.length);
  const days = readDays(date);
  return days.size === 0
    ? undefined
    : {
        days,
        isDotted: /^\d\d?\. ?\d+\./.test(date),
        hasShortYear: !/\d{4}/.test(date),
        time,
        offset: offset ?? (utc && "Z"),
      };
}

function readDays(date: string): Map<DateOrder, string> {
  const match =
    /^(\d{4})(\d\d)(\d\d)$/.exec(date) ??
    /^(\d{4})年(\d\d?)月(\d\d?)日$/.exec(date) ??
    /^(\d+|[a-z]+)(?:st|nd|rd|th)?[-/., ]+(\d+|[a-z]+)(?:st|nd|rd|th)?[-/., ]+(\d+)\.?$/i.exec(date);
  const [, a = "", b = "", c = ""] = match ?? [];
  const under = { dmy: dayOf(c, b, a), mdy: dayOf(c, a, b), ymd: dayOf(a, b, c) };
  // These spellings have one meaning, so they hold under any order and say nothing about the file's other dates.
  const isDayFirst = /^[a-z]/i.test(b);
  const sure =
    a.length === 4 && /\d/.test(a) ? under.ymd : /^[a-z]/i.test(a) ? under.mdy : isDayFirst ? under.dmy : undefined;
  return new Map(
    DATE_ORDERS.flatMap((order) => {
      const day = sure ?? under[order];
      return day === undefined ? [] : [[order, day]];
    }),
  );
}

function dayOf(year: string, month: string, day: string): string | undefined {
  const monthNumber = /^\d\d?$/.test(month)
    ? Number(month)
    : MONTHS.findIndex((name) => month.length >= 3 && name.startsWith(month.toLowerCase())) + 1;
  const fullYear = year.length === 2 && Number(year) <= LAST_SHORT_YEAR ? `20${year}` : year;
  if (!/^\d{4}$/.test(fullYear) || !/^\d\d?$/.test(day)) return undefined;
  const iso = `${fullYear}-${pad(monthNumber)}-${pad(day)}`;
  // Date rolls 30 February over into March.
  return new Date(iso).getUTCDate() === Number(day) ? iso : undefined;
}

/** The orders under which all of a file's dates make sense. */
export function possibleOrders(dates: Iterable<WrittenDate | undefined>): DateOrder[] {
  let orders = [...DATE_ORDERS];
  for (const date of dates) if (date) orders = orders.filter((order) => date.days.has(order));
  return orders;
}

/** The one day that a date stands for under these orders, or why there is not exactly one. */
export function settleDay({ days, isDotted }: WrittenDate, orders: DateOrder[]): string | { fault: string } {
  const dayFirst = isDotted && orders.includes("dmy") && days.get("dmy");
  if (dayFirst) return dayFirst;
  const readings = new Map([...days].filter(([order]) => orders.includes(order)));
  const distinct = [...new Set(readings.values())];
  if (distinct.length === 1 && distinct[0] !== undefined) return distinct[0];
  if (distinct.length > 1) {
    const choices = [...readings].map(([order, day]) => `${day} (--date-order ${order})`);
    return { fault: `is ambiguous: it could be ${choices.join(" or ")}` };
  }
  if (orders.length > 0) return { fault: `is no date under --date-order ${orders.join()}` };
  const [sure] = days.values();
  if (sure !== undefined && new Set(days.values()).size === 1 && days.size > 1) return sure;
  return { fault: "is in a file whose dates are not all in one order of day and month; write them as 2031-03-04" };
}

/** RFC 3339 in UTC. A date alone is the start of that day. */
export function instantOf(day: string, { time, offset }: WrittenDate, timeZone: string): string | { fault: string } {
  try {
    const instant =
      offset !== undefined || timeZone === "UTC"
        ? Temporal.Instant.from(`${day}T${time ?? "00:00"}${offset ?? "Z"}`)
        : time === undefined
          ? Temporal.PlainDate.from(day).toZonedDateTime(timeZone).toInstant()
          : Temporal.PlainDateTime.from(`${day}T${time}`)
              .toZonedDateTime(timeZone, { disambiguation: "reject" })
              .toInstant();
    // 9999-12-31, which exports use for "no end", can spill into a year that RFC 3339 cannot write.
    return instant.toString().replace(/^\+.*/, "9999-12-31T23:59:59Z");
  } catch {
    return {
      fault: offset
        ? "has an impossible offset"
        : `is skipped or repeated by the clocks in ${timeZone}; add its offset`,
    };
  }
}
