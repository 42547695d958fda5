import { afterAll, expect, it } from "vitest";
import { openEngine } from "../../src/engine/index.js";
import { runOperation } from "../../src/graphql/index.js";
import { clausesToPredicate } from "../../src/index.js";
import { codesOf, holderOf, openOffice } from "../support/office.js";

const engine = await openEngine({ makeDefault: false });
afterAll(() => engine.close());
const { tenant, run, data, write } = await openOffice(engine);
const when = "context.network == 'office' && resource.attrs.grade < principal.attrs.grade";
const validity = { until: "2030-01-08T09:00:00Z" };
await write("ana", "delegate", { id: "to-eve", to: [{ user: "eve" }], roles: ["clerk"], scope: "eu", when, validity });
const { revision } = await write(null, "suspend", { holder: { user: "eve" }, scope: "eu/paris" });

const CLAUSE = "{ scope exceptScopes condition via { id } }";
const OFFICE = 'context: { network: "office" }';

it("gives clauses that the filters take as they come", async () => {
  const query = `query ($revision: Revision) {
    whereCan(permission: "read", ${OFFICE}, atLeast: $revision) ${CLAUSE}
    atHome: whereCan(permission: "read") ${CLAUSE}
    whatCanAnywhere(${OFFICE}, atLeast: $revision)
    ofHerOwn: whatCanAnywhere(${OFFICE}, onBehalfOf: "eve")
  }`;
  const answer = await data("eve", query, { revision });
  expect(answer).toEqual({
    whereCan: [
      { scope: "eu", exceptScopes: ["eu/paris"], condition: "resource.attrs.grade < 7.0", via: { id: "to-eve" } },
    ],
    atHome: [],
    whatCanAnywhere: ["read"],
    ofHerOwn: [],
  });
  const isAllowed = clausesToPredicate(answer.whereCan);
  expect(["eu/1", "eu/paris/1"].map((id) => isAllowed({ id, attrs: { grade: 6 } }))).toEqual([true, false]);
});

it("tells until when a decision stands", async () => {
  const query = `{ checkAll(inputs: [
    { permission: "read", resource: { id: "eu", attrs: { grade: 1 } }, ${OFFICE} }, { permission: "read" }
  ]) { allowed validUntil } }`;
  expect((await data("eve", query)).checkAll).toEqual([
    { allowed: true, validUntil: "2030-01-08T09:00:00Z" },
    { allowed: false, validUntil: null },
  ]);
});

it("takes locum:check to ask about another, and locum:read to see more of their grant than its id", async () => {
  const about = (fields) => `{ whereCan(user: "dee", permission: "approve") { via { ${fields} } } }`;
  expect(codesOf(await run("eve", about("id")))).toEqual(["FORBIDDEN"]);
  expect(codesOf(await run("eve", '{ whatCanAnywhere(user: "dee") }'))).toEqual(["FORBIDDEN"]);
  expect(await data(holderOf("locum:check"), about("id"))).toEqual({ whereCan: [{ via: { id: "to-dee" } }] });
  expect(codesOf(await run(holderOf("locum:check"), about("scope")))).toEqual(["FORBIDDEN"]);
  for (const reader of [holderOf("locum:read"), "dee", null]) {
    expect(await data(reader, about("scope"))).toEqual({ whereCan: [{ via: { scope: "eu" } }] });
  }
});

it("shows an agent only what the person that it acts for has lent it", async () => {
  await write("ana", "delegate", { id: "to-gus", to: [{ user: "gus" }], roles: ["clerk"], scope: "eu" });
  const caller = { actor: "gus", user: "gus", key: null, actingFor: "ana" };
  const query = '{ whereCan(permission: "read", onBehalfOf: "gus") { via { id } } whatCanAnywhere }';
  expect(await runOperation({ engine, tenant, caller }, { query })).toEqual({
    data: { whereCan: [{ via: { id: "to-gus" } }], whatCanAnywhere: ["read"] },
  });
});

it.each([
  ["{ whatCanAnywhere }", "INVALID"],
  ['{ whatCanAnywhere(user: "ana", context: [1]) }', "INVALID"],
  ['{ whereCan(user: "ana", permission: "read", atLeast: "soon") { scope } }', "INVALID"],
  [`{ ${Array.from({ length: 1_001 }, (_, i) => `a${i}: whatCanAnywhere(user: "ana")`).join(" ")} }`, "LIMIT_EXCEEDED"],
])("refuses bad question %#", async (query, code) => {
  expect(codesOf(await run(null, query))).toEqual([code]);
});
