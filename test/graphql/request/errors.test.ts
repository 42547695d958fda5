import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openEngine, OPERATOR } from "../../../src/engine/index.js";
import { runOperation } from "../../../src/graphql/index.js";
import { codesOf, openOffice } from "../../support/office.js";

let engine, run, tenant;
beforeAll(async () => ({ run, tenant } = await openOffice((engine = await openEngine()))));
afterAll(() => engine.close());

describe("an error", () => {
  it.each([
    ["GRAPHQL_PARSE_FAILED", "{ revision", {}],
    ["GRAPHQL_PARSE_FAILED", '{ user(id: "open) }', {}],
    ["GRAPHQL_PARSE_FAILED", "", {}],
    ["GRAPHQL_VALIDATION_FAILED", "{ revison }", {}],
    ["GRAPHQL_VALIDATION_FAILED", "subscription { revision }", {}],
    ["OPERATION_RESOLUTION_FAILURE", "query A { revision } query B { revision }", {}],
    ["BAD_USER_INPUT", "query ($id: ID!) { user(id: $id) { id } }", {}],
    ["BAD_USER_INPUT", "query ($n: Int) { users(first: $n) { totalCount } }", { n: "many" }],
    ["BAD_USER_INPUT", 'query ($id: ID = "ana") { user(id: $id) { id } }', { id: null }],
    ["INVALID", '{ whatCan(user: "ana", resource: { id: "a//b" }) }', {}],
  ])("is %s for %s", async (code, query, variables) => {
    expect(codesOf(await run(null, query, variables))).toEqual([code]);
  });

  it("says where it is", async () => {
    const [error] = (await run("eve", '{\n  user(id: "ana") { attrs } }')).errors;
    expect(error).toMatchObject({ locations: [{ line: 2, column: 21 }], path: ["user", "attrs"] });
  });

  it("does not quote a long value whole", async () => {
    const [error] = (await run(null, "query ($n: Int) { users(first: $n) { totalCount } }", { n: "x".repeat(100_000) }))
      .errors;
    expect(error.message.length).toBeLessThan(2_100);
  });

  it("that is a bug is reported once, and tells the caller nothing", async () => {
    const bug = new TypeError("private detail");
    const broken = { snapshot: () => tenant.snapshot(), graph: () => ({ depths: () => Promise.reject(bug) }) };
    const bugs = [];
    const answer = await runOperation(
      { engine, tenant: broken, caller: OPERATOR, onBug: (each) => bugs.push(each) },
      { query: '{ a: grant(id: "to-ben") { depth } b: grant(id: "to-cy") { depth } }' },
    );
    expect(codesOf(answer)).toEqual(["INTERNAL_SERVER_ERROR"]);
    expect(JSON.stringify(answer)).not.toMatch(/private|TypeError|stack/);
    expect(bugs).toEqual([bug]);
  });
});
