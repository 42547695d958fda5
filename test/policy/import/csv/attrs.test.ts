import { expect, it } from "vitest";
import type { CsvOptions } from "../../../../src/policy/import/index.js";
import { importTables } from "../../../support/tables.js";

function column(header: string, cells: string[], options?: CsvOptions) {
  const rows = cells.map((cell, index) => `u${index};${cell}\n`);
  const { policy, problems } = importTables(`user;${header}\n${rows.join("")}`, options);
  return policy
    ? Object.values<{ attrs?: object }>(policy.users).map(({ attrs = {} }) => Object.values(attrs)[0])
    : problems;
}

it.each([
  [
    ["7", "-1.5", ""],
    [7, -1.5, undefined],
  ],
  [
    ["1.234,5", "2.000"],
    [1234.5, 2000],
  ],
  [
    ["2.5025E+02", "１２"],
    [250.25, 12],
  ],
  [
    ["TRUE", "false"],
    [true, false],
  ],
  [
    ["25/03/2020", "03/04/2021"],
    ["2020-03-25", "2021-04-03"],
  ],
  [
    ["007", "12"],
    ["007", "12"],
  ],
  [["1e3"], ["1e3"]],
  [["12345678901234567890"], ["12345678901234567890"]],
])("reads the column %j as %j", (cells, values) => {
  expect(column("value", cells)).toEqual(values);
});

it("keeps ids as text, and whatever --text names", () => {
  expect(column("Manager ID", ["1001"])).toEqual(["1001"]);
  expect(column("Cost Centre", ["1001"], { text: ["Cost Centre"] })).toEqual(["1001"]);
});

it("asks what an ambiguous number means", () => {
  expect(column("limit", ["1.500"])[0]).toContain("1.5 (--decimal point) or 1500 (--decimal comma)");
  expect(column("limit", ["1.500"], { decimal: "comma" })).toEqual([1500]);
});

it("names attributes so that expressions can use them", () => {
  const { attrs } = importTables("user,GRADE,Cost Centre,teamName,__proto__\nana,a,b,c,d\n").policy.users.ana;
  expect(Object.entries(attrs)).toEqual([
    ["__proto__", "d"],
    ["cost_centre", "b"],
    ["grade", "a"],
    ["teamName", "c"],
  ]);
});

it("says when one cell keeps a column from being numbers, and that a status disables nobody", () => {
  expect(importTables("user,grade,disabled\nana,7,true\nben,n/a,false\n").places).toEqual(["note 1:12", "note 3:5"]);
});

it("refuses two values for one attribute", () => {
  expect(importTables("user,grade\nana,7\nana,7\nana,5\n").places).toEqual(["error 4:5"]);
});
