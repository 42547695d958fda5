import fc from "fast-check";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { jsonPieces, type Sections, yamlPieces } from "../../../src/policy/import/index.js";

const TRICKY = [
  "007",
  "true",
  "null",
  "~",
  "1e3",
  "0x1f",
  "no",
  "2031-01-01",
  "1:30",
  "<<",
  "__proto__",
  "*a",
  "&a",
  "a: b",
  "---",
  "a\u2028b",
];

function expectRoundTrip(ids: string[], value: string) {
  const entry = { attrs: { value }, roles: ids };
  const sections: Sections = new Map([["users", new Map(ids.map((id) => [id, entry]))]]);
  const expected = JSON.stringify({ locum: 1, users: Object.fromEntries(ids.map((id) => [id, entry])) });
  const yaml = [...yamlPieces(sections)].join("");
  for (const version of ["1.1", "1.2"] as const) {
    const read = parse(yaml, { version, mapAsMap: true, maxAliasCount: 0 });
    expect([...read.get("users").keys()]).toEqual(ids);
    expect(JSON.stringify(parse(yaml, { version }))).toBe(expected);
  }
  expect(JSON.stringify(JSON.parse([...jsonPieces(sections)].join("")))).toBe(expected);
}

it("writes ids that are read back as the same text, without aliases", () => {
  expectRoundTrip(TRICKY, "two\n\n  lines ");
});

it("does so for any text", () => {
  const id = fc.oneof(fc.string({ minLength: 1, maxLength: 6 }), fc.string({ minLength: 1, unit: "grapheme" }));
  const ids = fc.uniqueArray(id, { minLength: 1 });
  fc.assert(fc.property(ids, fc.string({ unit: "binary-ascii" }), expectRoundTrip), { seed: 1, numRuns: 200 });
});
