import { Temporal } from "temporal-polyfill";
import { BoundedCache } from "../bounded-cache.js";
import { isTimeZone } from "../time/zone.js";

type Local = Temporal.PlainDateTime;

/** CEL's accessors of a timestamp. The library's own depend on the time zone of the process. */
export const CALENDAR_FIELDS = new Map<string, (local: Local) => number>([
  ["getFullYear", (local) => local.year],
  ["getMonth", (local) => local.month - 1],
  ["getDate", (local) => local.day],
  ["getDayOfMonth", (local) => local.day - 1],
  ["getDayOfWeek", (local) => local.dayOfWeek % 7],
  ["getDayOfYear", (local) => local.dayOfYear - 1],
  ["getHours", (local) => local.hour],
  ["getMinutes", (local) => local.minute],
  ["getSeconds", (local) => local.second],
  ["getMilliseconds", (local) => local.millisecond],
]);

const locals = new BoundedCache<string, Local>(64);

export function calendarField(accessor: string, time: Date, zone: string): bigint {
  const field = CALENDAR_FIELDS.get(accessor);
  if (!field) throw new RangeError(`There is no accessor ${accessor}.`);
  const local = locals.get(`${time.getTime()} ${zone}`, () => {
    if (!isTimeZone(zone)) throw new RangeError("There is no such time zone.");
    return Temporal.Instant.fromEpochMilliseconds(time.getTime()).toZonedDateTimeISO(zone).toPlainDateTime();
  });
  return BigInt(field(local));
}
