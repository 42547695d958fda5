import { expect, onTestFinished, test } from "vitest";
import { finish, openEngine, OPERATOR } from "../../../src/engine/index.js";
import { findingsOf } from "../../../src/model/review/findings.js";

const OFFICE = {
  permissions: { read: {}, approve: {}, pay: {}, sign: { delegable: false } },
  roles: {
    clerk: { permissions: ["read"] },
    manager: { juniors: ["clerk"], permissions: ["approve", "sign"] },
    cashier: { permissions: ["pay"] },
    both: { juniors: ["clerk", "cashier"] },
    controller: {},
  },
  users: { ana: { roles: ["manager"] }, ben: {} },
  constraints: { apart: { kind: "SEPARATE_ROLES", roles: ["clerk", "cashier"] } },
};

async function office(more) {
  const engine = await openEngine({});
  onTestFinished(() => engine.close());
  const tenant = await engine.tenant("default");
  const write = (name, input, dryRun = false) => tenant.write(OPERATOR, { name, input }, { dryRun });
  expect((await write("applyPolicy", { document: { ...OFFICE, ...more } })).refusals).toEqual([]);
  const lend = (terms, dryRun?) => write("delegate", { onBehalfOf: "ana", to: [{ user: "ben" }], ...terms }, dryRun);
  return { write, lend, found: (kind) => finish(findingsOf(tenant.snapshot(), [kind])) };
}

const REQUESTS = [
  { roles: ["manager"] },
  { roles: ["clerk"] },
  ...Object.keys(OFFICE.permissions).map((id) => ({ permissions: [id] })),
];

test.each([
  [{ from: "both" }, "nobody can be assigned its `from`"],
  [{ maxDepth: 0 }, "`maxDepth` is 0"],
  [{ maxWidth: 0 }, "`maxWidth` is 0"],
  [{ maxDuration: "PT0S" }, "no time at all"],
  [{ modes: ["RELAY"] }, "only RELAY"],
  [{ acceptance: true, recipients: ["GROUP"] }, "only a user can accept"],
  [{ by: { allOf: ["manager"], noneOf: ["clerk"] } }, "its `by` asks"],
  [{ to: { anyOf: ["manager", "clerk"], noneOf: ["clerk"] } }, "its `to` asks"],
  [{ what: { permissions: ["pay"] } }, "outside role"],
  [{ what: { permissions: ["sign"] } }, "undelegable"],
  [{ from: "clerk", except: ["read"] }, "excepted"],
  [{ whole: true, what: { permissions: ["read"] } }, "only whole roles"],
  [{ from: "clerk", what: { permissions: ["approve"] } }, null],
  [{ modes: ["RELAY"], maxDepth: 2 }, null],
  [{ except: ["read"] }, null],
  [{ by: { anyOf: ["manager", "cashier"], noneOf: ["cashier"] } }, null],
])("the rule %j is found unusable just if every request is refused", async (terms, why) => {
  const { found, lend } = await office({ delegationRules: { rule: { from: "manager", ...terms } } });
  const mode = terms.modes ? { mode: "RELAY", furtherSteps: 1 } : {};
  const outcomes = await Promise.all(REQUESTS.map((items) => lend({ ...items, ...mode }, true)));
  expect(outcomes.some(({ ok }) => ok)).toBe(why === null);
  expect(found("UNUSABLE_RULE")).toMatchObject(why ? [{ rules: ["rule"], message: expect.stringContaining(why) }] : []);
});

test("an admin rule is unusable if nobody can hold it, it is over nothing, or it is for nobody", async () => {
  const rule = { by: "controller", can: ["ASSIGN"], over: { domain: "manager" } };
  const { found } = await office({
    adminRules: {
      sound: rule,
      unheld: { ...rule, by: "both" },
      empty: { ...rule, over: { range: { junior: "clerk", senior: "manager", juniorOpen: true, seniorOpen: true } } },
      nobody: { ...rule, to: { allOf: ["manager"], noneOf: ["clerk"] } },
    },
  });
  expect(found("UNUSABLE_RULE").map(({ adminRule }) => adminRule)).toEqual(["empty", "nobody", "unheld"]);
});

test.each([
  [{ approver: "controller" }, {}, true],
  [{ approver: "controller", acceptance: true }, { acceptance: true }, true],
  [{ acceptance: true }, { from: "clerk" }, true],
  [{ acceptance: true }, { acceptance: true }, false],
  [{ acceptance: true }, { from: "cashier" }, false],
  [{ acceptance: true }, { maxDepth: 0 }, false],
  [{ acceptance: true, what: { permissions: ["approve"] } }, { except: ["approve"] }, false],
])("the consent of %j is undercut by %j: %s", async (strict, lax, isUndercut) => {
  const { found } = await office({
    delegationRules: { strict: { from: "manager", ...strict }, lax: { from: "manager", ...lax } },
  });
  expect(found("UNDERCUT_CONSENT")).toMatchObject(isUndercut ? [{ rules: ["strict", "lax"] }] : []);
});

test.each([
  [false, false, true],
  [true, false, false],
  [true, true, true],
])("a required role counts unless it can be had in another scope (%s, %s)", async (anywhere, wall, isUnholdable) => {
  const { found, write } = await office({
    users: { ben: {} },
    roles: { manager: { permissions: ["approve"] }, cashier: { permissions: ["pay"] } },
    constraints: {
      needs: { kind: "REQUIRES_ROLE", role: "manager", requires: "cashier", acrossScopes: anywhere },
      eyes: { kind: "SEPARATE_PERMISSIONS", permissions: ["approve", "pay"], acrossScopes: wall },
    },
  });
  await write("assign", { to: { user: "ben" }, role: "cashier", scope: "eu" });
  const tries = ["eu", "us"].map((scope) => write("assign", { to: { user: "ben" }, role: "manager", scope }, true));
  expect((await Promise.all(tries)).some(({ ok }) => ok)).toBe(!isUnholdable);
  const finding = { roles: ["manager"], permissions: ["approve", "pay"], constraint: "eyes" };
  expect(found("UNHOLDABLE_ROLE")).toMatchObject(isUnholdable ? [finding] : []);
});

test("a delegation is permanent past 366 days, and for as long as it is live", async () => {
  const { found, lend, write } = await office({ delegationRules: { rule: { from: "manager" } } });
  for (const id of ["P366D", "P367D"]) await lend({ id, roles: ["clerk"], validity: { for: id } });
  await lend({ id: "endless", permissions: ["approve"] });
  expect(found("PERMANENT_DELEGATION")).toMatchObject([
    { grant: "P367D", roles: ["clerk"], message: expect.stringContaining("for more than a year") },
    { grant: "endless", permissions: ["approve"], message: expect.stringContaining("with no end") },
  ]);
  await write("revoke", { id: "endless" });
  expect(found("PERMANENT_DELEGATION")).toHaveLength(1);
});
