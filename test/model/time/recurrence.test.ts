import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";

const office = {
  start: "2030-03-25T09:00",
  rrule: "FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR",
  duration: "PT8H",
  end: null,
  timeZone: "Europe/Berlin",
};
const daily = { rrule: "FREQ=DAILY" };
const till = (end) => ({ ...daily, duration: null, end });
const minute = (instant) => new Date(instant).toISOString().slice(0, 16);

// Berlin's clocks skip 02:00 to 03:00 on 31 March 2030, and show that hour twice on 27 October.
// prettier-ignore
const WINDOWS = [
  ["winter", {}, "2030-03-29T08:00", "2030-03-29T08:00 2030-03-29T16:00"],
  ["its end is outside", {}, "2030-03-29T16:00", undefined],
  ["a Saturday", {}, "2030-03-30T10:00", undefined],
  ["summer", {}, "2030-04-01T07:00", "2030-04-01T07:00 2030-04-01T15:00"],
  ["before the start", {}, "2030-03-22T10:00", undefined],
  ["centuries on", {}, "2430-07-01T10:00", "2430-07-01T07:00 2430-07-01T15:00"],
  ["a skipped start", { ...daily, start: "2030-03-25T02:30" }, "2030-03-31T03:00", undefined],
  ["a skipped first start", { ...daily, start: "2030-03-31T02:30" }, "2030-03-31T03:00", undefined],
  ["after a skipped first start", { ...daily, start: "2030-03-31T02:30" }, "2030-04-01T03:00", "2030-04-01T00:30 2030-04-01T08:30"],
  ["a start that comes twice", { ...daily, start: "2030-03-25T02:30" }, "2030-10-27T03:00", "2030-10-27T00:30 2030-10-27T08:30"],
  ["hours are elapsed", { start: "2030-03-30T12:00", rrule: "FREQ=WEEKLY", duration: "PT24H" }, "2030-03-31T00:00", "2030-03-30T11:00 2030-03-31T11:00"],
  ["days are the calendar's", { start: "2030-03-30T12:00", rrule: "FREQ=WEEKLY", duration: "P1D" }, "2030-03-31T00:00", "2030-03-30T11:00 2030-03-31T10:00"],
  ["a night shift", { ...till("07:00"), start: "2030-03-25T22:00" }, "2030-03-31T00:00", "2030-03-30T21:00 2030-03-31T05:00"],
  ["a skipped end", { ...till("02:30"), start: "2030-03-25T22:00" }, "2030-03-31T00:00", "2030-03-30T21:00 2030-03-31T01:30"],
  ["an end that comes twice", { ...till("02:30"), start: "2030-03-25T22:00" }, "2030-10-27T00:00", "2030-10-26T20:00 2030-10-27T00:30"],
  ["an end at the time of the start", till("09:00"), "2030-03-26T07:00", "2030-03-25T08:00 2030-03-26T08:00"],
  ["overlapping windows", { ...daily, duration: "P3D" }, "2030-05-10T08:00", "2030-05-10T07:00 2030-05-13T07:00"],
  ["a long window", { rrule: "FREQ=YEARLY;INTERVAL=8", duration: "P5Y" }, "2043-01-01T00:00", "2038-03-25T08:00 2043-03-25T08:00"],
  ["the last of COUNT", { rrule: "FREQ=DAILY;COUNT=3" }, "2030-03-27T15:00", "2030-03-27T08:00 2030-03-27T16:00"],
  ["past COUNT", { rrule: "FREQ=DAILY;COUNT=3" }, "2030-03-28T15:00", undefined],
  ["the day of UNTIL", { rrule: "rrule:freq=daily;until=20300327" }, "2030-03-27T15:00", "2030-03-27T08:00 2030-03-27T16:00"],
  ["past UNTIL", { rrule: "FREQ=DAILY;UNTIL=20300327T075959Z" }, "2030-03-27T15:00", undefined],
  ["an odd week", { rrule: "FREQ=WEEKLY;INTERVAL=2" }, "2030-04-01T10:00", undefined],
  ["the last working day", { rrule: "FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1" }, "2060-01-30T10:00", "2060-01-30T08:00 2060-01-30T16:00"],
  ["a month without a 31st", { start: "2030-01-31T09:00", rrule: "FREQ=MONTHLY" }, "9000-04-30T10:00", undefined],
  ["a 31st, far off", { start: "2030-01-31T09:00", rrule: "FREQ=MONTHLY" }, "9000-05-31T10:00", "9000-05-31T07:00 9000-05-31T15:00"],
  ["a leap day", { start: "2032-02-29T09:00", rrule: "FREQ=YEARLY" }, "8036-02-29T10:00", "8036-02-29T08:00 8036-02-29T16:00"],
  ["a start that the rule does not give", { rrule: "FREQ=WEEKLY;BYDAY=TU" }, "2030-03-25T10:00", undefined],
];

describe.each(["UTC", "America/New_York", "Pacific/Chatham"])("in a process whose zone is %s", (zone) => {
  let windowAt;
  beforeAll(async () => {
    vi.stubEnv("TZ", zone);
    vi.resetModules();
    ({ windowAt } = await import("../../../src/model/time/recurrence.js"));
  });
  afterAll(() => vi.unstubAllEnvs());

  test.each(WINDOWS)("%s", (_, changes, at, expected) => {
    const window = windowAt({ ...office, ...changes }, Date.parse(`${at}Z`));
    expect(window && `${minute(window.from)} ${minute(window.until)}`).toBe(expected);
  });
});

test.each([
  [{ rrule: "FREQ=DAILY;UNTILL=20310101" }, "no part UNTILL"],
  [{ rrule: "FREQ=DAILY;UNTIL=20310231" }, "UNTIL must be"],
  [{ rrule: "FREQ=DAILY;UNTIL=20200101" }, "before the first"],
  [{ rrule: "FREQ=DAILY;COUNT=0" }, "COUNT takes"],
  [{ rrule: "FREQ=DAILY;COUNT=2;UNTIL=20310101" }, "not both"],
  [{ rrule: "FREQ=YEARLY;COUNT=900" }, "use UNTIL"],
  [{ rrule: "FREQ=DAILY;FREQ=WEEKLY" }, "twice"],
  [{ rrule: "FREQ=SECONDLY" }, "needs a FREQ"],
  [{ rrule: "FREQ=DAILY;BYHOUR=9" }, "time of day"],
  [{ rrule: "FREQ=WEEKLY;BYDAY=MON" }, "BYDAY takes"],
  [{ rrule: "FREQ=WEEKLY;BYDAY=1MO" }, "numbered day"],
  [{ rrule: "FREQ=MONTHLY;BYMONTHDAY=32" }, "BYMONTHDAY takes"],
  [{ rrule: "FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30" }, "no window"],
  [{ rrule: "FREQ=DAILY\nEXDATE:20300401" }, "NAME=VALUE"],
  [{ rrule: "" }, "NAME=VALUE"],
  [{ start: "2030-03-25T09:00Z" }, "no offset"],
  [{ start: "2030-02-30T09:00" }, "start must be"],
  [{ timeZone: "Europe/Berln" }, "no time zone"],
  [{ timeZone: "2030-01-01T00:00Z" }, "no time zone"],
  [{ end: "17:00" }, "exactly one"],
  [{ duration: null }, "exactly one"],
  [{ duration: null, end: "25:00" }, "end must be"],
  [{ duration: "PT0S" }, "longer than zero"],
  [{ duration: "P11Y" }, "ten years"],
])("%j is refused, and has no windows", async (changes, words) => {
  const { recurrenceFault, windowAt } = await import("../../../src/model/time/recurrence.js");
  expect(recurrenceFault(office)).toBeUndefined();
  expect(recurrenceFault({ ...office, ...changes })).toContain(words);
  expect(windowAt({ ...office, ...changes }, Date.parse("2030-03-25T10:00Z"))).toBeUndefined();
});
