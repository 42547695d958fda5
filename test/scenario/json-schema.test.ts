import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { readScenario, runScenario } from "../../src/scenario/index.js";
import { openEngine } from "../../src/engine/index.js";
import { readPolicyFile, readYamlFile } from "../../src/policy/index.js";
import { printJsonSchemas } from "../../src/scenario/json-schema/files.js";
import { rehearse } from "../../src/scenario/rehearsal.js";
import { scratchFile } from "../support/scratch-files.js";

const root = fileURLToPath(new URL("../../", import.meta.url));
const read = (path) => readFileSync(root + path, "utf8");

const ajv = new Ajv({
  allowUnionTypes: true,
  strictTypes: false,
  keywords: ["enumDescriptions", "patternErrorMessage"],
  code: { optimize: false },
});
const [policySchema, scenarioSchema] = ["policy", "scenario"].map((name) =>
  JSON.parse(read(`schema/${name}.schema.json`)),
);
const judge = (schema) => {
  const validate = ajv.compile(schema);
  return (value) => (validate(value) ? [] : validate.errors.map((error) => `${error.instancePath} ${error.message}`));
};
const [policyErrors, scenarioErrors] = [judge(policySchema), judge(scenarioSchema)];

it.each(Object.entries(printJsonSchemas()))("schema/%s is fresh (if not, run `npm run schema`)", (name, text) => {
  expect(read(`schema/${name}`)).toBe(text);
});

it("describes every key that an editor can complete", () => {
  const undescribed = (schema, path) => [
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
      ...(inner.description ? [] : [`${path}/${key}`]),
      ...undescribed(inner, `${path}/${key}`),
    ]),
    ...[schema.items, schema.additionalProperties].flatMap((inner) => (inner ? undescribed(inner, `${path}/*`) : [])),
  ];
  expect([...undescribed(policySchema, "policy"), ...undescribed(scenarioSchema, "scenario")]).toEqual([]);
  expect(policySchema.properties.delegationRules.additionalProperties.properties.maxDepth.default).toBe(1);
});

it("accepts every policy and scenario in the repository, and the policy that one exports", async () => {
  const files = ["examples", "test/scenarios", "bench/gateway"].flatMap((folder) =>
    readdirSync(root + folder, { recursive: true })
      .filter((name) => /\.ya?ml$/.test(name))
      .map((name) => `${folder}/${name}`),
  );
  expect(files.length).toBeGreaterThan(80);
  const values = await Promise.all(files.map(async (file) => [file, (await readYamlFile(root + file)).value]));
  const inManual = ["policy", "scenarios"].map((page) => [
    page,
    parse(/^```yaml\n(.*?)^```/ms.exec(read(`docs/${page}.md`))[1]),
  ]);
  const { snapshot } = await rehearse(parse(read("examples/policy.yaml")), "MERGE", {});
  const errors = [...values, ...inManual, ["export", snapshot.policy()]].flatMap(([name, value]) =>
    ("steps" in value ? scenarioErrors : policyErrors)(value).map((error) => `${name}: ${error}`),
  );
  expect(errors).toEqual([]);
});

// Each case is put to the product too, so that the schema is never the stricter of the two.

describe("a policy", () => {
  const BASE = { permissions: { p: {} }, roles: { r: {}, s: {} }, users: { u: {} } };
  async function verdicts(text) {
    const { document } = await readPolicyFile(scratchFile(text));
    const merged = Object.entries(BASE).map(([section, entries]) => {
      const own = document[section] ?? {};
      return [section, Array.isArray(own) ? own : { ...entries, ...own }];
    });
    const { ok } = await rehearse({ ...document, ...Object.fromEntries(merged) }, "MERGE", {});
    return { schema: policyErrors(parse(text)).length === 0, product: ok };
  }

  it.each([
    "rols: {}",
    "locum: 2",
    "roles: [r]",
    "roles: { r: { permisions: [p] } }",
    "roles: { r: { permissions: p } }",
    "roles: { r: { permissions: [{ id: p }] } }",
    "roles: { r: { conditional: { p: { when: 'true' } } } }",
    "permissions: { p: { delegable: no } }",
    "permissions: { p: { sensitivity: high } }",
    "users: { u: { attrs: [1] } }",
    "assignments: { a: { role: r } }",
    "assignments: { a: { to: u, role: r } }",
    "assignments: { a: { to: {}, role: r } }",
    "assignments: { a: { to: { role: s }, role: r } }",
    "assignments: { a: { to: { user: u, group: g }, role: r } }",
    "assignments: { a: { to: { user: u }, role: r, scope: /eu } }",
    "assignments: { a: { to: { user: u }, role: r, validity: { until: 2090-01-07 } } }",
    "assignments: { a: { to: { user: u }, role: r, validity: { until: 2090-01-07T09:00:00Z, for: P1D } } }",
    "delegationRules: { d: {} }",
    "delegationRules: { d: { from: r, maxDuration: 30d } }",
    "delegationRules: { d: { from: r, maxDuration: 30 } }",
    "delegationRules: { d: { from: r, maxDuration: P8H } }",
    "delegationRules: { d: { from: r, maxDepth: -1 } }",
    "delegationRules: { d: { from: r, modes: [] } }",
    "delegationRules: { d: { from: r, modes: [LEND] } }",
    "constraints: { c: { kind: MAX_HOLDERS, role: r } }",
    "constraints: { c: { kind: SEPARATE_ROLES, roles: [r, s], permissions: [p] } }",
    "adminRules: { a: { by: r, can: [ASSIGN], over: {} } }",
    "adminRules: { a: { by: r, can: [ASSIGN], over: { roles: [s], domain: s } } }",
    "resources: { eu//berlin: {} }",
  ])("is refused for %s", async (text) => {
    expect(await verdicts(text)).toEqual({ schema: false, product: false });
  });

  it.each([
    "roles: { 007: {}, t: { juniors: [007], name: true }, s: null }",
    "roles: { r: { juniors: null, conditional: [{ permission: p, when: 'true' }] } }",
    "delegationRules: { d: { from: r, maxDepth: null, maxDuration: P1Y2M3DT4.5H, revokers: null } }",
    "constraints: { c: { kind: SEPARATE_ROLES, roles: [r, s], role: null } }",
    "adminRules: { a: { by: r, can: [ASSIGN], over: { roles: null, domain: s } } }",
    "assignments: { a: { to: { user: u, group: null, role: null }, role: r, scope: 7, validity: null } }",
  ])("may say %s", async (text) => {
    expect(await verdicts(text)).toEqual({ schema: true, product: true });
  });
});

describe("a scenario", () => {
  async function verdicts(text) {
    const engine = await openEngine({});
    const passes = async () => (await runScenario(await readScenario(scratchFile(text)), engine)).failures.length === 0;
    const product = await passes().catch(() => false);
    await engine.close();
    return { schema: scenarioErrors(parse(text)).length === 0, product };
  }

  it.each([
    "name: none",
    "steps: []",
    "{ start: today, steps: [deny: { u: [p] }] }",
    "{ policy: { rols: {} }, steps: [deny: { u: [p] }] }",
    "steps: [as: u]",
    "steps: [deny: { u: p }]",
    "steps: [clock: 2090-01-07]",
    "steps: [putUsr: { id: u }]",
    "steps: [putUser: { id: u, nmae: U }]",
    "steps: [putUser: {}]",
    "steps: [{ putUser: { id: u }, deny: { u: [p] } }]",
    "steps: [{ putUser: { id: u }, resource: { id: eu } }]",
    "steps: [{ revoke: { id: g }, refused: NOT_THERE }]",
    "steps: [{ revoke: { id: g }, refused: true, error: INVALID }]",
    "steps: [{ revoke: { id: g, propagation: local }, refused: true }]",
    "steps: [applyPolicy: { document: { rols: {} } }]",
  ])("is refused for %s", async (text) => {
    expect(await verdicts(text)).toEqual({ schema: false, product: false });
  });

  it.each([
    "steps: [putRole: { id: 007 }, putUser: { id: u, roles: 007 }]",
    "steps: [{ applyPolicy: { document: { rols: {} } }, refused: INVALID }]",
    "steps: [{ check: { user: u, permission: p, at: soon }, error: INVALID }]",
  ])("may say %s", async (text) => {
    expect(await verdicts(text)).toEqual({ schema: true, product: true });
  });
});
