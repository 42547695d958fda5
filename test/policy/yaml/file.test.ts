import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readYamlFile } from "../../../src/policy/index.js";
import { faultsFrom, scratchFile } from "../../support/scratch-files.js";

const read = (content) => readYamlFile(scratchFile(content));
const TEXT = "users:\n  zoë: { roles: [a, b] }\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["plain", TEXT],
  ["a byte order mark", `\uFEFF${TEXT}`],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["UTF-16", utf16(`\uFEFF${TEXT}`)],
  ["UTF-16 with no mark", utf16(TEXT)],
  ["big-endian UTF-16", utf16(`\uFEFF${TEXT}`).swap16()],
  ["gzip", gzipSync(TEXT)],
  ["a closing marker", `${TEXT}---\n`],
])("%s gives the same value and places", async (_, content) => {
  const file = await read(content);
  expect(file.value).toEqual({ users: { zoë: { roles: ["a", "b"] } } });
  expect(file.locate(["users", "zoë", "roles", 1])).toMatchObject({ line: 2, column: 21 });
});

test("JSON is read with tabs, escapes and any layout", async () => {
  const value = { "a/b": ["😀", 1.5, null, true], "<<": {}, n: { long: "x".repeat(2000) } };
  expect((await read(JSON.stringify(value, null, "\t"))).value).toEqual(value);
  expect((await read(JSON.stringify(value).replace("a/b", "a\\/b").replace("😀", "\\ud83d\\ude00"))).value).toEqual(
    value,
  );
});

test("a flow collection may close at the start of a line", async () => {
  expect((await read("a:\n  b: [\n    x,\n  ]\nc: {\n  d: 1\n}\n")).value).toEqual({ a: { b: ["x"] }, c: { d: 1 } });
  expect((await read("a: [\n  x # ]\n]\nb: |\n  [\n  ]\n")).value).toEqual({ a: ["x"], b: "[\n]\n" });
});

test("keys stay as they were written", async () => {
  const { value } = await read("007: a\n7: b\n1e3: c\ntrue: d\nnull: e\n__proto__: { x: no }\nconstructor: 2030-01-07");
  expect(Object.keys(value).sort()).toEqual(["007", "1e3", "7", "__proto__", "constructor", "null", "true"]);
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect([value.__proto__, value.constructor]).toEqual([{ x: "no" }, "2030-01-07"]);
});

test("a place is that of the longest part of the path that exists, in characters", async () => {
  const file = await read('a:\n  "😀": { x: "one", y: [two] }\n');
  const at = (path, part?) => Object.values(file.locate(path, part)).slice(1).join(":");
  expect(at(["a", "😀", "x"])).toBe("2:13");
  expect(at(["a", "😀", "x"], "key")).toBe("2:10");
  expect(at(["a", "😀", "y", "0"])).toBe("2:24");
  expect(at(["a", "😀", "missing", 3])).toBe("2:3");
  expect(at(["a", "😀", 0, "when"])).toBe("2:13");
  expect(at([])).toBe("1:1");
});

test("aliases and merge keys make copies", async () => {
  const { value } = await read("a: &base { x: [1], y: 2 }\nb: *base\nc: { <<: *base, y: 3 }");
  expect(value).toEqual({ a: { x: [1], y: 2 }, b: { x: [1], y: 2 }, c: { x: [1], y: 3 } });
  expect(value.b.x).not.toBe(value.a.x);
});

const bomb = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i},`.repeat(9)}]`).join("\n");

test.each([
  ["a: 1\nb: {x: 1, 'x': 2}\na: 3", [/^2:11 .*duplicate key "x"/, /^3:1 .*"a" is already on line 1/]],
  ['{"a": 1, "a": 2}', [/^1:10 .*duplicate/]],
  ['a: "\\q"\nb: fine\nc: @x\n', [/^1:5 .*escape/, /^3:4 /]],
  ["a:\n\tb: 1", [/^2:1 Tabs/]],
  ["when: !(a in b)", [/^1:7 .*quotes/]],
  ["a: *nothing\nb: &b [*b]", [/^1:4 No anchor/, /^2:8 No anchor/]],
  ["[a]: 1", [/^1:1 A key must be text/]],
  ["a: 1\n---\nb: 2", [/^3:1 A second document/]],
  ["# nothing\n", [/^1:1 The file is empty/]],
  [`a0: &a0 x\n${bomb}`, [/Aliases repeat more than/]],
  ["[".repeat(50_000), [/maxDepth/]],
])("faulty file %# gives all its faults", async (text, faults) => {
  expect(await faultsFrom(read(text))).toEqual(faults.map((fault) => expect.stringMatching(fault)));
});

test.each([
  ["```yaml\na: 1\n```\n", /^1:1 .*Markdown/],
  ["a:\u00a01\nb: 2", /^1:2 .*no-break/],
  ['{\n\t"a": 1,\n  // why: because\n  "b": 2\n}', /^3:1 .*comment/],
])("what was pasted in is named (%#)", async (text, fault) => {
  expect(await faultsFrom(read(text))).toContainEqual(expect.stringMatching(fault));
});

test("what is not text cannot be read", async () => {
  await expect(read(Buffer.from("a: 1\nb: zo\xeb", "latin1"))).rejects.toThrow(
    /file.yaml:2:6: .*save the file as UTF-8/,
  );
  await expect(read(gzipSync(TEXT).subarray(0, 20))).rejects.toThrow("gzip data is cut short");
  await expect(readYamlFile(`${scratchFile("")}.missing`)).rejects.toThrow("no such file");
});
