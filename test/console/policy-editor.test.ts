import { readFileSync } from "node:fs";
import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import { expect, it, onTestFinished } from "vitest";
import { complete } from "../../src/console/policy/completions.js";
import { briefly, changesBetween, parse, textOf, valueOf } from "../../src/console/policy/document.js";
import { faultsIn } from "../../src/console/policy/faults.js";
import { openEngine } from "../../src/engine/index.js";
import { must } from "../support/stores.js";

const EXAMPLE = readFileSync(new URL("../../examples/policy.yaml", import.meta.url), "utf8");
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

it("leaves defaults out of what it shows, and that means the same policy", async () => {
  const engine = await openEngine();
  onTestFinished(() => engine.close());
  await engine.createTenant("copy");
  const [tenant, copy] = [await engine.tenant("default"), await engine.tenant("copy")];
  await must(tenant, null, "applyPolicy", { document: read(EXAMPLE) });
  const odd = {
    users: { zed: { disabled: true, attrs: { none: [], empty: {} } } },
    delegationRules: { odd: { from: "clerk", maxDepth: null, to: {}, modes: ["TRANSFER"] } },
    constraints: { bare: { kind: "MAX_PERMISSIONS", users: ["zed"], permissions: ["code:read"] } },
  };
  await must(tenant, null, "applyPolicy", { document: odd });

  const { locum, ...sections } = tenant.snapshot().policy();
  const entriesOf = (section, entries) =>
    Object.entries(entries).map(([id, entry]) => [id, briefly(entry, [section, id])]);
  const shown = Object.fromEntries(
    Object.entries(sections).map(([section, entries]) => [section, Object.fromEntries(entriesOf(section, entries))]),
  );
  expect(shown.roles.clerk).toEqual({ name: "Clerk", permissions: ["invoice:read"] });
  expect(shown.delegationRules["holiday-cover"]).toEqual({ from: "manager", maxDepth: 2, maxDuration: "P30D" });
  // An assignment cannot begin before it is made.
  const { assignments, ...rest } = read(textOf(shown));
  await must(copy, null, "applyPolicy", { document: rest });
  expect(copy.snapshot().policy()).toEqual({ locum, ...sections, assignments: {} });
  expect((await must(tenant, null, "applyPolicy", { document: { assignments } })).changed).toEqual([]);
});

it("finds no fault in the example", () => {
  expect(faultsIn(EXAMPLE)).toEqual([]);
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
