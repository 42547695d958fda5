import { expect, it, onTestFinished } from "vitest";
import { openEngine } from "../../../src/engine/index.js";
import { openLocum } from "../../../src/index.js";
import { send } from "../../properties/claims/claim.js";

/** A Monday. */
const START = Date.parse("2030-01-07T00:00:00Z");
const HOUR = 3_600_000;
const hour = (n: number) => new Date(START + n * HOUR).toISOString();

const POLICY = {
  permissions: { approve: {}, pay: {}, watch: {} },
  roles: {
    manager: { permissions: ["approve"] },
    cashier: { permissions: ["pay"] },
    guard: { permissions: ["watch"] },
    staff: {},
  },
  users: { ana: { roles: ["manager"] }, ben: {}, cy: {}, dee: { roles: ["cashier"] }, eve: {} },
  delegationRules: {
    cover: { from: "manager", maxDepth: 3, modes: ["GRANT", "TRANSFER"], recipients: ["USER", "ROLE"] },
  },
};
const FOR_STAFF = { ...POLICY.delegationRules.cover, to: { allOf: ["staff"] } };

async function open(more = {}) {
  const engine = await openEngine({ makeDefault: false });
  onTestFinished(() => engine.close());
  await engine.createTenant("office", { clock: { now: () => START } });
  const tenant = await engine.tenant("office");
  const write = async (as, name, input) => expect((await send(tenant, { as, name, input })).refusals).toEqual([]);
  const assign = (user, role, validity?) => write(null, "assign", { to: { user }, role, validity });
  const lend = (from, to, terms = {}) => write(from, "delegate", { to: [{ user: to }], roles: ["manager"], ...terms });
  await write(null, "applyPolicy", { document: { ...POLICY, ...more } });
  // Always the tenant's next due instant, and never of concern to anyone asked about.
  await assign("eve", "staff", { until: hour(0.5) });

  const check = (user, options = {}) => tenant.snapshot().check({ user, permission: "approve", ...options });
  /** In hours. Each instant that it gives is held to be one at which the answer does change. */
  const until = (user, options = {}) => {
    const { via, validUntil } = check(user, options);
    const instant = validUntil();
    if (instant === null) return null;
    const [before, then] = [instant - 1, instant].map((at) => check(user, { ...options, at: new Date(at) }).via?.id);
    expect(before).toBe(via?.id);
    expect(then).not.toBe(via?.id);
    return (instant - START) / HOUR;
  };
  return { write, assign, lend, check, until };
}

it("is never for what time cannot touch", async () => {
  const { write, assign, lend, until } = await open();
  await assign("ben", "staff", { until: hour(2) });
  await lend("ana", "ben");
  await lend("ana", "ben", { validity: { until: hour(3) } });
  await lend("ana", "cy", { scope: "eu", validity: { until: hour(4) } });
  await write(null, "suspend", { holder: { user: "ana" }, scope: "us", until: hour(5) });
  expect(["ana", "ben", "cy", "dee", "nobody"].map((user) => until(user, { resource: { id: "asia" } }))).toEqual(
    Array(5).fill(null),
  );
});

it("follows periods, from now or from `at`", async () => {
  const { lend, until } = await open();
  await lend("ana", "ben", {
    validity: {
      periods: [
        { from: hour(2), until: hour(3) },
        { from: hour(5), until: hour(8) },
      ],
    },
  });
  expect([0, 2, 3, 7, 8].map((at) => until("ben", { at: hour(at) }))).toEqual([2, 3, 5, 8, null]);
});

it("is when another grant takes over, since that may act for someone else", async () => {
  const { assign, lend, until } = await open();
  await lend("ana", "ben", { id: "loan" });
  await assign("ben", "manager", { from: hour(4) });
  expect([until("ben"), until("ben", { via: "loan" }), until("ben", { onBehalfOf: "ana" })]).toEqual([4, null, null]);
});

it.each([
  ["LOCAL", 4],
  ["GLOBAL", null],
])("is when a splice lifts an older grant above the one that allows, with onLapse %s", async (onLapse, expected) => {
  const { assign, lend, until } = await open({ delegationRules: { cover: { ...FOR_STAFF, onLapse } } });
  await assign("ben", "staff", { until: hour(4) });
  await assign("cy", "staff");
  await assign("dee", "manager");
  await lend("ana", "ben", { furtherSteps: 1 });
  await lend("ben", "cy");
  await lend("dee", "cy");
  expect(until("cy")).toBe(expected);
});

it("follows the windows of every link", async () => {
  const { lend, until } = await open();
  const window = (start, rrule, duration) => ({ recurrence: { start, rrule, duration, timeZone: "Europe/Berlin" } });
  await lend("ana", "ben", { furtherSteps: 1, validity: window("2030-01-07T09:00", "FREQ=DAILY;COUNT=5", "PT8H") });
  await lend("ben", "cy", { validity: window("2030-01-07T15:00", "FREQ=WEEKLY;BYDAY=WE", "PT8H") });
  await lend("ana", "eve", { validity: window("2029-06-01T02:00", "FREQ=YEARLY", "PT1H") });
  expect([0, 8, 16, 112].map((at) => until("ben", { at: hour(at) }))).toEqual([8, 16, 32, null]);
  expect([0, 62].map((at) => until("cy", { at: hour(at) }))).toEqual([62, 64]);
  expect(until("eve")).toBe((Date.parse("2030-06-01T00:00:00Z") - START) / HOUR);
});

it("is when the last block ends, or a transfer begins or ends", async () => {
  const { write, lend, until } = await open();
  await lend("ana", "ben", { mode: "TRANSFER", validity: { from: hour(6), until: hour(9) } });
  for (const end of [2, 3]) await write(null, "suspend", { holder: { user: "ana" }, until: hour(end) });
  expect([0, 3, 6, 9].map((at) => until("ana", { at: hour(at) }))).toEqual([3, 6, 9, null]);
});

it("is when someone upstream, or the holder of a transfer, ceases to qualify", async () => {
  const { assign, lend, until } = await open({ delegationRules: { cover: FOR_STAFF } });
  await assign("ben", "guard", { until: hour(2) });
  await assign("ben", "staff", { until: hour(4) });
  await assign("cy", "staff");
  await lend("ana", "ben", { mode: "TRANSFER", furtherSteps: 1 });
  await lend("ben", "cy");
  expect(["ana", "ben", "cy"].map((user) => until(user))).toEqual([4, 4, 4]);
});

it("is when an assignment brings a delegation or a block that is on its role", async () => {
  const { write, assign, lend, until } = await open();
  await assign("ben", "staff", { from: hour(2), until: hour(6) });
  await lend("ana", null, { to: [{ role: "staff" }] });
  expect([0, 2, 6].map((at) => until("ben", { at: hour(at) }))).toEqual([2, 6, null]);
  await assign("ana", "guard", { from: hour(3) });
  await write(null, "suspend", {
    holder: { role: "guard" },
    items: { permissions: ["approve"] },
    propagation: "GLOBAL",
  });
  expect([until("ana"), until("ben", { at: hour(2) })]).toEqual([3, 3]);
});

it("is when a session ends that a ticket waits on", async () => {
  const { write, assign, lend, until } = await open();
  await assign("cy", "guard");
  await lend("ana", "ben", { id: "ticket", ticket: { whileActive: [{ user: "cy", role: "guard" }] } });
  expect(until("ben")).toBeNull();
  await write("cy", "openSession", { id: "gate", for: "PT2H" });
  await write("cy", "activate", { session: "gate", role: "guard" });
  await write("ben", "openSession", { id: "desk", for: "PT8H" });
  await write("ben", "activate", { session: "desk", grant: "ticket" });
  expect([until("ben"), until("ben", { session: "desk" })]).toEqual([2, 2]);
});

it("is when a separated role is left alone, and so needs no activation", async () => {
  const { assign, until } = await open({
    constraints: { one: { kind: "SEPARATE_ACTIVE_ROLES", roles: ["manager", "guard"] } },
  });
  await assign("ana", "guard", { until: hour(5) });
  expect(until("ana")).toBe(5);
});

it.each([
  ["of the same person", { kind: "SEPARATE_ROLES", roles: ["manager", "cashier"] }, "ben"],
  ["of someone else", { kind: "MAX_HOLDERS", role: "manager", max: 2 }, "cy"],
])("is not after a lapse that makes a delegation %s give way", async (_, constraint, user) => {
  const { write, assign, lend, check } = await open({
    delegationRules: { "a-staff": FOR_STAFF, "b-anyone": POLICY.delegationRules.cover, till: { from: "cashier" } },
    constraints: { constraint },
  });
  await assign("ben", "staff", { until: hour(4) });
  // It is foreseen to end at 4, but is then bound to the other rule and goes on.
  await lend("ana", "ben");
  const [delegator, role, permission] = user === "ben" ? ["dee", "cashier", "pay"] : ["ana", "manager", "approve"];
  await write(delegator, "delegate", { to: [{ user }], roles: [role], validity: { from: hour(6) } });
  // Were it only read off the delegation, this would be its start.
  expect(check(user, { permission }).validUntil()).toBe(START + 4 * HOUR);
  expect(check(user, { permission, at: hour(7) })).toMatchObject({ allowed: false, misses: [] });
});

it("is the instant asked about if a condition that matters reads `now`", async () => {
  const { lend, check } = await open();
  await lend("ana", "ben", { scope: "eu", when: "now.getHours('UTC') < 12" });
  await lend("ana", "cy", { when: "context.now == 'now' && [1].all(now, now == 1)" });
  const resource = { id: "eu" };
  expect(check("ben", { resource }).validUntil()).toBe(START);
  expect(check("ben", { resource, at: hour(13) }).validUntil()).toBe(START + 13 * HOUR);
  expect([check("ben").validUntil(), check("cy", { context: { now: "now" } }).validUntil()]).toEqual([null, null]);
});

it("is text in the library, which copying a decision does not work out", async () => {
  const locum = await openLocum({ policy: POLICY });
  onTestFinished(locum.close);
  await locum
    .as("ana")
    .delegate({ to: [{ user: "ben" }], roles: ["manager"], validity: { until: "2330-01-07T10:00:00+01:00" } });
  const [ana, ben] = locum.checkAll(["ana", "ben"].map((user) => ({ user, permission: "approve" })));
  expect([ana.validUntil, ben.validUntil]).toEqual([null, "2330-01-07T09:00:00Z"]);
  expect(Object.keys(ben)).not.toContain("validUntil");
});

it("is that of the question as it was asked, though the caller has used its objects again since", async () => {
  const locum = await openLocum({ policy: POLICY });
  onTestFinished(locum.close);
  const [when, validity] = ["resource.attrs.total < 10 && context.net.safe", { until: "2330-01-07T09:00:00Z" }];
  await locum.as("ana").delegate({ to: [{ user: "ben" }], roles: ["manager"], when, validity });
  const input = {
    user: "ben",
    permission: "approve",
    resource: { attrs: { total: 5 } },
    context: { net: { safe: true } },
  };
  const allowed = locum.check(input);
  input.resource.attrs.total = 50;
  const [denied] = locum.checkAll([input]);
  input.context.net.safe = false;
  expect(allowed).toMatchObject({ allowed: true, validUntil: validity.until });
  input.resource.attrs.total = 5;
  input.context.net.safe = true;
  expect(denied).toMatchObject({ allowed: false, validUntil: null, explanation: expect.stringContaining(when) });
});
