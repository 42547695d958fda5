import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { openEngine } from "../../src/engine/index.js";
import { readScenario, runScenario } from "../../src/scenario/index.js";
import { describeWithNeo4j, neo4j } from "../support/neo4j.js";
import { scratchFile, scratchFolder } from "../support/scratch-files.js";

const HEAD = `policy:
  permissions: { read: {}, sign: {} }
  roles: { boss: { permissions: [read] } }
  users: { ana: { roles: [boss], attrs: { n: 0.5, tags: [a] } }, 007: {} }
  delegationRules: { r: { from: boss } }
start: 2030-01-07T09:00:00Z
steps:
`;
const LEND = "as: ana, delegate: { id: 1.10, to: [{ user: 007 }], roles: [boss], validity: { for: P1D } }";
const ANA = `query: '{ user(id: "ana") { attrs } }'`;

describe("a step", () => {
  let engine;
  beforeAll(async () => {
    engine = await openEngine({});
  });
  afterAll(() => engine.close());
  const run = async (...steps) =>
    runScenario(await readScenario(scratchFile(HEAD + steps.map((step) => `  - { ${step} }\n`).join(""))), engine);

  test.each([
    [`${LEND}, expect: { created: [{ id: 1.10, holder: { id: 007 }, source: { role: { id: boss } }, mode: GRANT }] }`],
    [`${LEND}, expect: { created: [{ createdAt: '2030-01-07T10:00:00+01:00', scope: null }], ended: [] }`],
    [`${LEND}, dryRun: true`, "deny: { 007: [read] }"],
    [LEND, "allow: { 007: [read] }", "clock: 2030-01-08T09:00:00Z", "deny: { 007: [read] }"],
    [LEND, "deny: { 007: [read] }, at: 2030-01-09T00:00:00Z", "allow: { 007: [read] }, onBehalfOf: ana"],
    ["as: 007, delegate: { to: [{ user: ana }], roles: [boss] }, refused: true"],
    ["as: 007, allow: { ana: [read] }, error: FORBIDDEN"],
    ["check: { user: 007, permission: read }, expect: { allowed: false, via: null, misses: [] }"],
    [`${ANA}, expect: { user: { attrs: { n: 0.501 } } }`],
  ])("passes (%#)", async (...steps) => {
    expect(await run(...steps)).toEqual({ failures: [], warnings: [] });
  });

  test.each([
    ["allow: { ana: [sign] }", "expected sign to be allowed for ana, but it was denied"],
    ["deny: { ana: [read] }", "expected read to be denied for ana, but it was allowed"],
    ["deny: { ana: [sign] }, resource: { id: a//b }", "expected no error, got INVALID"],
    ["allow: { ana: [read] }, error: FORBIDDEN", "expected the error FORBIDDEN, got none"],
    [`${LEND}, refused: true`, "to be refused, but it succeeded"],
    ["as: ana, revoke: { id: x }", "to succeed, but it was refused with NOT_FOUND"],
    ["as: ana, revoke: { id: x }, refused: CYCLE", "refused with CYCLE, but it was refused with NOT_FOUND"],
    [`${LEND}, expect: { created: [] }`, "created: expected 0 items"],
    [`${LEND}, expect: { created: [{ id: 1.1 }] }`, 'created[0].id: expected 1.1, got "1.10"'],
    [`${LEND}, expect: { created: [{ dpth: 1 }] }`, 'no field "dpth". Did you mean "depth"?'],
    [`${LEND}, expect: { created: [{ mobile: null }] }`, "no such key"],
    [`${LEND}, expect: { created: [{ holder: ana }] }`, 'expected "ana"'],
    [`${LEND}, expect: { ok: { a: 1 } }`, "got true"],
    ["check: { user: ana, permission: read }, expect: { constructor: null }", "no field"],
    [`${ANA}, expect: { user: { name: null } }`, "no such key"],
    [`${ANA}, expect: { user: { attrs: { n: 0.502 } } }`, "expected 0.502, got 0.5"],
    ["query: '{ nothing }', expect: { nothing: null }", "GRAPHQL_VALIDATION_FAILED"],
  ])("%s fails, at its line", async (step, words) => {
    const { failures } = await run("allow: { ana: [read] }", step, "allow: { ana: [read] }");
    expect(failures).toMatchObject([{ step: 2, line: 9, message: expect.stringContaining(words) }]);
  });

  test.each([
    "allow: {}",
    "deny: { ana: [] }",
    "check: { user: ana, permission: read }",
    "check: { user: ana, permission: read }, expect: {}",
    "query: '{ revision }'",
  ])("%s passes, with a warning that it expects nothing", async (step) => {
    expect(await run(step)).toMatchObject({ failures: [], warnings: [{ line: 8 }] });
  });

  test("that expects nothing must still give no error", async () => {
    const { failures } = await run(`as: 007, ${ANA}`);
    expect(failures).toMatchObject([{ message: expect.stringContaining("expected no error, got FORBIDDEN") }]);
  });

  test("may move a clock that began at the time of the run", async () => {
    const steps = `- { ${LEND} }\n- allow: { 007: [read] }\n- { as: ana, clock: 2999-01-01T00:00:00Z }\n- deny: { 007: [read] }`;
    const scenario = await readScenario(scratchFile(HEAD.replace(/^start.*\n/m, "") + steps));
    expect(await runScenario(scenario, engine)).toEqual({ failures: [], warnings: [] });
  });

  test("warns of a denial that is owed to a mistyped name", async () => {
    const { warnings } = await run("deny: { anna: [read], ana: [sing] }");
    expect(warnings.map(({ message }) => /no (\w+ "\w+")/.exec(message)[1])).toEqual([
      'user "anna"',
      'permission "sing"',
    ]);
  });
});

function tenants(options) {
  test("the throwaway tenant is dropped however the run ends, and no other is touched", async () => {
    const engine = await openEngine({ ...options, makeDefault: false });
    const other = `beside-${process.pid}`;
    await engine.createTenant(other);
    onTestFinished(() => engine.removeTenant(other).then(() => engine.close()));
    const made = vi.spyOn(engine, "createTenant");
    const folder = scratchFolder({
      "remove.yaml": `steps: [{ removeTenant: { id: ${other} }, refused: NOT_FOUND }]`,
      "broken.yaml": "policy: policy.yaml\nsteps: [deny: { a: [p] }]",
      "policy.yaml": "roles:\n  a: { juniors: [b] }",
    });
    const run = async (name, signal?) => runScenario(await readScenario(join(folder, name)), engine, signal);

    expect((await run("remove.yaml")).failures).toEqual([]);
    await expect(run("broken.yaml")).rejects.toThrow(`${join(folder, "policy.yaml")}:2:18: `);
    await expect(run("remove.yaml", AbortSignal.abort(new Error("stop")))).rejects.toThrow("stop");

    expect(made).toHaveBeenCalledTimes(3);
    for (const [id] of made.mock.calls) await expect(engine.tenant(id)).rejects.toMatchObject({ code: "NOT_FOUND" });
    expect((await engine.tenant(other)).id).toBe(other);
  });
}
describe("in memory", () => tenants({}));
describeWithNeo4j("on Neo4j", () => tenants({ neo4j }));
