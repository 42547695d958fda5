import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { pino } from "pino";
import { applyDocument, DEFAULT_TENANT, openEngine, OPERATOR } from "../../dist/engine/index.js";
import { startServer } from "../../dist/http/index.js";

export const TOP_ROLE = "roles/compute.admin";

const range = (length, from = 0) => Array.from({ length }, (_, index) => from + index);
const digits = (number) => String(number).padStart(6, "0");
const user = (number) => `u${digits(number)}`;

function policyOf(folder) {
  const [roles, permissions] = [{}, {}];
  const lines = gunzipSync(readFileSync(join(folder, "gcp/role-permissions.csv.gz")))
    .toString()
    .trim()
    .split("\n");
  for (const [role, permission] of lines.slice(1).map((line) => line.split(","))) {
    (roles[role] ??= { permissions: [] }).permissions.push(permission);
    permissions[permission] = {};
  }
  const ids = Object.keys(roles);
  assert.equal(ids.length, 2434);
  // The file has no people, so these are made up. Those who are to borrow have no role of their own.
  const rolesOf = (n) => (n === 0 ? [TOP_ROLE, "admin"] : n <= 5000 ? [] : [ids[n % ids.length]]);
  const teams = range(100).map((n) => [`team-${n}`, { users: range(1000, n * 1000).map(user) }]);
  return {
    permissions,
    roles: { ...roles, admin: { permissions: ["locum:admin"] }, lender: { permissions: ["storage.objects.get"] } },
    users: Object.fromEntries(range(100_000).map((n) => [user(n), { name: `Person ${digits(n)}`, roles: rolesOf(n) }])),
    groups: { ...Object.fromEntries(teams), everyone: { groups: teams.map(([id]) => id) } },
    assignments: { lender: { to: { user: user(9000) }, role: "lender" } },
    delegationRules: {
      wide: { from: TOP_ROLE, whole: false, maxDepth: 2, maxDuration: "P30D" },
      offers: { from: "lender", acceptance: true, maxDuration: "P30D", requestable: true },
    },
    templates: Object.fromEntries(
      roles[TOP_ROLE].permissions
        .slice(0, 500)
        .map((permission, n) => [
          `t${n}`,
          { name: `Template ${digits(n)}`, permissions: [permission], allowance: { uses: 5 } },
        ]),
    ),
  };
}

/** In memory. Person 0 lends to 1,000, each of whom passes it on to four. */
export async function serveLargeTenant(folder) {
  const engine = await openEngine();
  const tenant = await engine.tenant(DEFAULT_TENANT);
  assert.deepEqual((await applyDocument(tenant, OPERATOR, policyOf(folder), { mode: "MERGE" })).refusals, []);
  async function lend(from, to, input) {
    const command = { name: "delegate", input: { to: to.map((n) => ({ user: user(n) })), ...input } };
    const { refusals, created } = await tenant.write({ actor: user(from), user: user(from), key: null }, command);
    assert.deepEqual(refusals, []);
    return created;
  }
  const beforeLoans = new Date().toISOString();
  await lend(9000, [0], { roles: ["lender"] });
  const [{ source: root }] = await lend(0, range(1000, 1), {
    roles: [TOP_ROLE],
    furtherSteps: 1,
    allowance: { uses: 100 },
  });
  for (const n of range(1000, 1)) await lend(n, range(4, 997 + n * 4), { roles: [TOP_ROLE] });

  const key = randomUUID();
  const server = await startServer({
    engine,
    host: "127.0.0.1",
    port: 0,
    operatorKey: key,
    log: pino({ level: "error" }),
  });
  return { url: server.url, key, root, beforeLoans, close: () => server.close(0).then(() => engine.close()) };
}
