import { readFileSync } from "node:fs";
import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import { expect, it } from "vitest";
import { complete } from "../../src/console/policy/completions.js";
import { changesBetween, parse, textOf, valueOf } from "../../src/console/policy/document.js";
import { faultsIn } from "../../src/console/policy/faults.js";

const read = (text) => valueOf(parse(text));

it("sends only what was edited, and says outright what was taken out", () => {
  const before = read("users: { ana: { name: Ana, roles: [clerk] }, ben: {}, cai: {} }");
  expect(changesBetween(before, read("users: { ana: { name: Ana }, cai: {} }\nroles: { new: {} }"))).toEqual({
    users: { ana: { name: "Ana", roles: [] }, ben: null },
    roles: { new: {} },
  });
});

it("reads ids as they are spelt, and attributes as numbers", () => {
  expect(read("users: { 007: { roles: [1.10, true], attrs: { grade: 7 }, disabled: true } }")).toEqual({
    users: { "007": { roles: ["1.10", "true"], attrs: { grade: 7 }, disabled: true } },
  });
  const policy = JSON.parse(
    '{ "users": { "__proto__": { "name": "null" }, "<<": { "attrs": { "zip": "007" } }, "a: #b": {} } }',
  );
  expect(JSON.stringify(read(textOf(policy)))).toBe(JSON.stringify(policy));
});

it("finds no fault in the example", () => {
  expect(faultsIn(readFileSync(new URL("../../examples/policy.yaml", import.meta.url), "utf8"))).toEqual([]);
});

it.each([
  ["role: {}", "role", "The nearest is “roles”"],
  ["roles: { a/b: { junior: [] } }", "junior", "The nearest is “juniors”"],
  ["roles: { a: { juniors: b } }", "juniors", "must be a list"],
  ["delegationRules: { a: {} }", "a", 'needs the key "from"'],
  ["- roles", "", "must be a map"],
  ["roles: *nowhere", "", "alias"],
])("marks the fault in %s", (text, marked, words) => {
  expect(faultsIn(text).map(({ from, to, message }) => [text.slice(from, to), message])).toEqual([
    [marked, expect.stringContaining(words)],
  ]);
});

it.each([
  ["roles:\n  a:\n    name: A\n    |\n  b: {}", "juniors"],
  ["delegationRules:\n  a: { from: b, to: { all|: [] } }", "allOf"],
  ["delegationRules:\n  a:\n    modes: [GRANT, TR|]", "TRANSFER"],
  ["constraints:\n  a:\n    kind: |", "MAX_HOLDERS"],
])("completes %j", (text, word) => {
  const state = EditorState.create({ doc: text.replace("|", "") });
  expect(complete(new CompletionContext(state, text.indexOf("|"), true)).options.map(({ label }) => label)).toContain(
    word,
  );
});
