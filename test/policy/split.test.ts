import { expect, onTestFinished, test } from "vitest";
import { openEngine, OPERATOR } from "../../src/engine/index.js";
import { splitPolicy } from "../../src/policy/index.js";

const chain = (entry) =>
  Object.fromEntries(Array.from({ length: 6 }, (_, i) => [`n${i}`, entry(i < 5 ? [`n${i + 1}`] : [])]));
const before = { roles: { old: {}, n5: { juniors: ["n0"] }, n0: {} }, users: { leaver: { roles: ["old"] } } };
const document = {
  locum: 1,
  constraints: { few: { kind: "MAX_ROLES", users: ["ana"], max: 3 } },
  delegationRules: { cover: { from: "n0", to: { groups: ["n0"] } } },
  assignments: { a: { to: { group: "n3" }, role: "n2", validity: { from: "2020-01-01T00:00:00Z" } } },
  groups: chain((groups) => ({ groups, users: ["ana"] })),
  users: { ana: { roles: ["n0", "n1"] }, ["__proto__"]: {} },
  roles: { ...chain((juniors) => ({ juniors, permissions: ["n0"] })), old: null },
  disclosures: { d: { permission: "n0", purpose: "a", to: { groups: ["n0"] } } },
  purposes: {
    ...chain((includes) => ({ includes })),
    a: { allOf: ["z"] },
    z: { oneOf: { zz: {}, n0: {} } },
    zz: { by: { user: "ana" } },
  },
  permissions: chain((implies) => ({ implies })),
};

async function policyAfter(parts, recordsPerWrite) {
  const engine = await openEngine({ limits: { recordsPerWrite } });
  onTestFinished(() => engine.close());
  await engine.createTenant("t", { clock: { now: () => Date.UTC(2030, 0, 1) } });
  const tenant = await engine.tenant("t");
  for (const input of [...splitPolicy(before, "MERGE", recordsPerWrite), ...parts]) {
    expect((await tenant.write(OPERATOR, { name: "applyPolicy", input })).refusals).toEqual([]);
  }
  return tenant.snapshot().policy();
}

test.each(["MERGE", "REPLACE"])("the parts of a %s each fit, and together do what the whole does", async (mode) => {
  const whole = await policyAfter([{ document, mode }], 1000);
  for (const limit of [3, 4, 10]) {
    const parts = splitPolicy(document, mode, limit);
    expect(parts.length).toBeGreaterThan(2);
    expect(await policyAfter(parts, limit)).toEqual(whole);
  }
});

test.each([
  [document, 1000],
  [{ ...document, rols: {} }, 3],
  [{ ...document, roles: [] }, 3],
  ["text", 1],
])("what fits or is malformed stays whole (%#)", (given, limit) => {
  expect(splitPolicy(given, "REPLACE", limit)).toEqual([{ document: given, mode: "REPLACE" }]);
});
