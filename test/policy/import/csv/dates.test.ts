import { expect, it } from "vitest";
import type { CsvOptions } from "../../../../src/policy/import/index.js";
import { importTables } from "../../../support/tables.js";

function ends(dates: string[], options?: CsvOptions) {
  const rows = dates.map((date, index) => `u${index};r;${date}\n`);
  const { policy, problems } = importTables(`user;role;until\n${rows.join("")}`, options);
  return policy
    ? Object.values<{ validity: { until: string } }>(policy.assignments).map((a) => a.validity.until)
    : problems;
}

it.each([
  "2031-03-04",
  "2031/3/4",
  "20310304",
  "04.03.2031",
  "4 March 2031",
  "4-Mar-31",
  "Tuesday, March 4th, 2031",
  "2031年3月4日",
  "2031-03-04 00:00:00",
  "2031-03-04T01:00:00+01:00",
  "Mar 4, 2031 12:00 AM",
  "Tue, 04 Mar 2031 00:00:00 GMT",
])("reads %s", (date) => {
  expect(ends([date])).toEqual(["2031-03-04T00:00:00Z"]);
});

it("names both readings of an ambiguous date, and the flag", () => {
  expect(ends(["03/04/2031"])).toEqual([
    '1.csv:2:6: "03/04/2031" is ambiguous: it could be 2031-04-03 (--date-order dmy) or 2031-03-04 (--date-order mdy).',
  ]);
  expect(ends(["03/04/2031"], { dateOrder: "mdy" })).toEqual(["2031-03-04T00:00:00Z"]);
});

it("learns the order from the file's other dates, but not from those that have one spelling", () => {
  expect(ends(["03/04/2031", "25/04/2031"])).toEqual(["2031-04-03T00:00:00Z", "2031-04-25T00:00:00Z"]);
  expect(ends(["03/04/2031", "2031-04-25"])).toEqual([expect.stringContaining("ambiguous")]);
});

it("refuses dates in two orders, or against the flag", () => {
  expect(ends(["04/25/2031", "25/04/2031"])[0]).toContain("not all in one order");
  expect(ends(["04/25/2031"], { dateOrder: "dmy" })[0]).toContain("no date under --date-order dmy");
});

it("follows --date-order even where dots suggest that the day is first", () => {
  expect(ends(["03.04.2031"], { dateOrder: "mdy" })).toEqual(["2031-03-04T00:00:00Z"]);
});

it.each(["2031-02-30", "2031-13-01", "never", "2031-03-04 25:00", "1/1/99"])("refuses %s", (date) => {
  expect(ends([date])[0]).toContain("is not a date");
});

it("reads local times in --time-zone, unless the clocks skip them", () => {
  const timeZone = "Europe/Berlin";
  expect(ends(["2031-07-01", "2031-01-01 9:30 pm", "2031-01-01T00:00Z"], { timeZone })).toEqual([
    "2031-06-30T22:00:00Z",
    "2031-01-01T20:30:00Z",
    "2031-01-01T00:00:00Z",
  ]);
  expect(ends(["2031-03-30 02:30"], { timeZone })[0]).toContain("skipped or repeated");
});
