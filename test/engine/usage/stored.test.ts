import { expect, it } from "vitest";
import { pruneTenant } from "../../../src/engine/history/retention.js";
import { runOperation } from "../../../src/graphql/index.js";
import { OPERATOR } from "../../../src/engine/index.js";
import { backupOf, contentOf, emptyTenantOn } from "../../support/backups.js";
import { iso } from "../../support/history.js";
import {
  describeEachStore,
  engineFor,
  HOUR,
  lending,
  manualClock,
  must,
  POLICY,
  recordsOf,
  send,
  START,
  tenantOn,
} from "../../support/stores.js";

const policy = {
  ...POLICY,
  permissions: { read: {}, approve: {}, enter: {} },
  roles: { manager: { permissions: ["read", "approve", "enter"] } },
  users: { ...POLICY.users, ana: { roles: ["manager"], attrs: { credit: 50 } } },
  constraints: { "four-eyes": { kind: "SEPARATE_ON_RESOURCE", permissions: ["enter", "approve"] } },
  usageRules: {
    paid: {
      permission: "read",
      before: "has(context.free) || subject.attrs.credit >= 1",
      obligations: { terms: { when: "has(context.terms)" }, awake: { every: "P1D" } },
      onStart: { "subject.credit": "has(context.free) ? 0.0 : subject.attrs.credit - 1" },
    },
  },
};
const invoice = (id, user, permission, more = {}) => ({
  id,
  user,
  permission,
  resource: { id: "invoices/1" },
  ...more,
});
const codesOf = ({ refusals }) => refusals.map(({ code }) => code);

async function withUses(store) {
  const clock = manualClock();
  const opened = await tenantOn(store, { policy, clock, maxStaleness: 600_000 });
  const { tenant } = opened;
  await must(tenant, "ana", "delegate", lending("loan", "ben", { allowance: { uses: 3, amount: 1 } }));
  await must(tenant, null, "fulfil", { obligation: "terms", user: "ben" });
  await must(tenant, null, "startUse", invoice("past", "ben", "enter", { amount: 0.1 }));
  clock.time += HOUR;
  const context = { free: true, terms: true, address: "secret-1" };
  await must(tenant, null, "startUse", invoice("open", "ben", "read", { amount: 0.9, open: true, context }));
  return { ...opened, clock };
}

/** All that rests on uses which are over. */
async function mustRemember(tenant) {
  expect(codesOf(await send(tenant, null, "startUse", invoice("new", "ana", "approve")))).toEqual([
    "CONSTRAINT_VIOLATED",
  ]);
  expect(codesOf(await send(tenant, null, "startUse", invoice("past", "ana", "enter")))).toEqual(["ALREADY_EXISTS"]);
  const again = await must(tenant, null, "startUse", invoice("past", "ben", "enter", { amount: 0.1 }));
  expect([again.changes, again.use.via]).toEqual([[], "loan"]);
  expect(tenant.snapshot().state.uses.ids()).toEqual(["open"]);
  expect(tenant.snapshot().state.spendings.all()).toEqual([{ id: "loan", uses: 2, amount: "1" }]);
}

describeEachStore("uses", (store) => {
  it.each([
    ["an allowance", (i) => invoice(`u${i}`, i % 3 ? "ben" : "cy", "enter"), "ALLOWANCE_USED_UP"],
    ["credit", (i) => invoice(`u${i}`, "ana", "read"), "DENIED"],
  ])("lets exactly 50 of 200 at once, over two engines, through %s of 50", async (_, useOf, code) => {
    const { tenant, id } = await tenantOn(store(), { policy, maxStaleness: 600_000 });
    await must(tenant, "ana", "delegate", lending("loan", "ben", { allowance: { uses: 50 } }));
    await must(tenant, "ben", "delegate", lending("further", "cy", { allowance: { uses: 50 } }));
    const both = [tenant, await (await engineFor({ store: store(), maxStaleness: 600_000 })).tenant(id)];
    const sending = Array.from({ length: 200 }, async (_, i) => {
      // Spread over many batches, so that the engines take turns.
      await new Promise((resolve) => setTimeout(resolve, i >> 1));
      return send(both[i % 2], null, "startUse", useOf(i));
    });
    const refused = (await Promise.all(sending)).filter(({ ok }) => !ok);
    expect(refused.map((outcome) => codesOf(outcome)[0])).toEqual(Array(150).fill(code));
  });

  it("are loaded, backed up and restored, and outlast the log", async () => {
    const { tenant, id, clock } = await withUses(store());
    expect(recordsOf(await store().load(id))).toEqual(recordsOf(tenant.snapshot().state));

    const backup = await backupOf(tenant);
    const empty = await emptyTenantOn(store(), clock);
    await empty.restore(backup);
    const restored = await empty.engine.tenant(empty.id);
    expect(contentOf(await backupOf(restored))).toEqual(contentOf(backup));
    await mustRemember(restored);

    await pruneTenant(store(), id, clock.time);
    expect((await store().annals(id).oldest()).revision).toBe(5);
    await mustRemember(tenant);
  });

  it("are rewound by asOf, and lose what they said of an erased user", async () => {
    const { engine, tenant, clock } = await withUses(store());
    const query = `{ asOf(at: "${iso(START)}") { whatCan(user: "ben") } whatCan(user: "ben") }`;
    const { data } = await runOperation({ engine, tenant, caller: OPERATOR }, { query });
    expect(data).toEqual({ asOf: { whatCan: ["approve", "enter", "read"] }, whatCan: [] });

    await must(tenant, null, "continueUse", { id: "open", context: { address: "secret-2" } });
    await must(tenant, null, "continueUse", { id: "open", context: { address: "secret-2" } });
    await send(tenant, null, "startUse", invoice("no", "ben", "read", { resource: { attrs: { note: "secret-3" } } }));
    await must(tenant, null, "startUse", invoice("kept", "ana", "read", { context: { address: "of-ana" } }));
    await must(tenant, null, "removeUser", { id: "ben" });
    await send(tenant, null, "continueUse", { id: "open", context: { address: "secret-4" } });
    clock.time += HOUR;
    await must(tenant, null, "eraseUser", { id: "ben" });
    const text = (await backupOf(tenant)).toString();
    expect(text.match(/secret-\d|of-ana/g)).toEqual(["of-ana"]);
    const { uses, spendings, fulfilments } = recordsOf(tenant.snapshot().state);
    expect([uses, spendings, fulfilments]).toEqual([[], [], []]);
  });
});
