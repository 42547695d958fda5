import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { importTables } from "../../../support/tables.js";

const clean = "user,role\nŠárka,clerk\n007,manager\n";
const expected = {
  locum: 1,
  roles: { clerk: {}, manager: {} },
  users: { Šárka: { roles: ["clerk"] }, "007": { roles: ["manager"] } },
};
const rows = clean.slice("user,role\n".length);

describe("a table as people save it", () => {
  it.each(
    Object.entries({
      semicolons: clean.replaceAll(",", ";"),
      tabs: clean.replaceAll(",", "\t"),
      spaces: clean.replaceAll(",", " "),
      "lined-up columns": "User Name   Role Name\nŠárka       clerk\n  007       manager \n",
      CRLF: clean.replaceAll("\n", "\r\n"),
      CR: clean.replaceAll("\n", "\r"),
      "a byte-order mark": `\uFEFF${clean}`,
      "UTF-16": iconv.encode(clean, "utf-16le", { addBOM: true }),
      "UTF-16 without a mark": iconv.encode(clean, "utf-16be"),
      "Windows-1252": iconv.encode(clean, "windows-1252"),
      "decomposed accents": clean.normalize("NFD"),
      gzip: gzipSync(clean),
      "other headers in another order": "ROLE_NAME,E-Mail\nclerk,Šárka\nmanager,007",
      "a title that could be a header": `User roles\n\n${clean}`,
      "a padded title": `Users,\n,\n${clean}`,
      "a title above spaces": `Users\n${clean.replaceAll(",", " ")}`,
      "a title with a stray quote": `The "new" roles\n${clean}`,
      "Excel's hint": `sep=;\n${clean.replaceAll(",", ";")}`,
      "stray spaces and empty rows": ' user , role \n\n "Šárka" ,\u00A0clerk\n,\n007, manager,,\n',
      "a repeated header": clean + clean,
      "a total": `${clean}Total,2\n`,
      remarks: "email,username,role,comment\ns@example.com,Šárka,clerk,new\n,007,manager,\n",
    }),
  )("gives the same policy with %s", (_name, table) => {
    expect(importTables(table).policy).toEqual(expected);
  });

  it.each([",", ";", "\t", " ", "   "])("takes --columns for a file without a header, split by %j", (delimiter) => {
    expect(importTables(rows.replaceAll(",", delimiter), { columns: ["user", "role"] }).policy).toEqual(expected);
  });

  it("prefers a file's own header to --columns, but takes no data for one", () => {
    expect(importTables(clean, { columns: ["role", "permission"] }).policy).toEqual(expected);
    const { users } = importTables("user,admin\nmember,role\n", { columns: ["user", "role"] }).policy;
    expect(users).toEqual({ user: { roles: ["admin"] }, member: { roles: ["role"] } });
  });

  it("renames and skips columns", () => {
    const rename: [string, string][] = [
      ["staff no", "user"],
      ["Job", "role"],
      ["Floor", "-"],
    ];
    expect(importTables("Staff No;Job;Floor\nŠárka;clerk;1\n007;manager;2\n", { rename }).policy).toEqual(expected);
  });

  it("reads a single column of names with spaces in them", () => {
    expect(importTables("User Name\nAna Ruiz\nBen Okafor\n").policy.users).toEqual({
      "Ana Ruiz": {},
      "Ben Okafor": {},
    });
  });
});

describe("a table that could be misread", () => {
  it.each<[string, string | Buffer, RegExp]>([
    ["no header", rows, /1:1: No known header.*--columns/],
    ["an unknown header above a role called user", "Wer,Was,Wo\nana,admin,eu\nben,user\n", /No known header/],
    ["a column that may limit access", "user,role,active\nana,clerk,no\n", /1:11: .*--rename "active=-"/],
    ["an account beside the user", "user,role,account\nana,admin,prod\n", /1:11: .*"account"/],
    ["a scope that its kind cannot have", "role,permission,scope\nr,p,eu\n", /1:17: .*"scope"/],
    ["a column twice", "user,role,role\nana,a,b\n", /1:11: /],
    ["a misspelt header", "user,rol\nana,clerk\n", /1:6: Is "rol" meant to be "role"/],
    ["a header sorted among its rows", "ana,a\nben,b\nuser,role\nzoe,c\n", /1:1: .*header is below them/],
    ["a second table", `${clean}\nrole,permission\nclerk,read\n`, /5:1: .*another table/],
    ["a list in a cell", 'user,roles\nana,"clerk, manager"\n', /2:5: .*looks like a list/],
    [
      "a gap between spaces",
      "user  role  scope  until\nana   clerk        2031-01-01\n",
      /2:30: The row has 3 of the 4/,
    ],
    ["a workbook", Buffer.from("PK\x03\x04"), /save the sheet as CSV/],
    ["cut-off gzip", gzipSync(clean).subarray(0, 30), /gzip data is damaged/],
    ["two encodings", Buffer.concat([Buffer.from(clean), Buffer.from("José,clerk\n", "latin1")]), /4:4: .*--encoding/],
  ])("is refused: %s", (_name, table, message) => {
    const { policy, problems } = importTables(table);
    expect(problems).toEqual([expect.stringMatching(message)]);
    expect(policy).toBeUndefined();
  });

  it("asks which of two delimiters is meant", () => {
    const columns = ["user", "role"];
    expect(importTables("a,b;c\n", { columns }).problems[0]).toContain("--delimiter");
    expect(importTables("a,b;c\n", { columns, delimiter: ";" }).policy.users).toEqual({ "a,b": { roles: ["c"] } });
  });

  it("does not take an empty file for an empty table", () => {
    expect(importTables("\n", { columns: ["user", "role"] }).problems).toEqual(["1.csv:1:1: The file is empty."]);
  });

  it("finds a bad quote in the first or only row of a file without a header", () => {
    expect(importTables('a"b,c\nd,e\n', { columns: ["user", "role"] }).places).toEqual(["error 1:2"]);
    expect(importTables('a"b,c\n', { columns: ["user", "role"] }).places).toContain("error 1:2");
  });
});
