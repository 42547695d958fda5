import { expect, it, onTestFinished } from "vitest";
import { openLocum } from "../../../src/index.js";
import { MemoryStore } from "../../../src/store/index.js";
import { HOUR, lending, manualClock, must, POLICY, START, tenantOn } from "../../support/stores.js";

async function opened(more = {}) {
  const locum = await openLocum({ policy: { ...POLICY, ...more } as never });
  onTestFinished(() => locum.close());
  return locum;
}

const faultsOf = ({ refusals }) => refusals.map(({ code, path }) => `${code} ${path.join(".")}`);
const reading = (id, more = {}) => ({ id, user: "ben", permission: "read", ...more });

it("books uses, tells what is left, and reports what a revocation cut off", async () => {
  const locum = await opened();
  await locum.as("ana").delegate(lending("loan", "ben", { allowance: { amount: 1 } }));
  for (let i = 0; i < 9; i++) await locum.operator.startUse(reading(`u${i}`, { amount: 0.1 }));
  expect(locum.allowances("loan")).toEqual([
    { id: "loan", uses: null, amount: 1, usesSpent: 9, amountSpent: 0.9, usesLeft: null, amountLeft: 0.1 },
  ]);
  const { use } = await locum.operator.startUse(reading("last", { amount: 0.1, open: true }));
  expect(use).toMatchObject({ open: true, via: "loan", onBehalfOf: "ana" });
  expect(locum.can("ben", "read")).toBe(false);

  const { endedUses } = await locum.as("ana").revoke({ id: "loan" });
  expect(endedUses).toMatchObject([{ id: "last", open: false, endReason: "DENIED" }]);
  expect([await locum.use("last"), await locum.use("none"), locum.allowances("loan")]).toEqual([
    endedUses[0],
    null,
    [],
  ]);
});

it("does not lose a small amount beside a large one", async () => {
  const locum = await opened();
  await locum.as("ana").delegate(lending("loan", "ben", { allowance: { amount: 2 ** 53 - 1 } }));
  expect((await locum.operator.startUse(reading("small", { amount: 5e-324 }))).ok).toBe(true);
  expect(faultsOf(await locum.operator.startUse(reading("large", { amount: 2 ** 53 - 1 })))).toEqual([
    "ALLOWANCE_USED_UP amount",
  ]);
});

it.each([
  [-1, "must be at least 0"],
  [2 ** 53, "must be at most"],
  [1e308, "must be at most"],
  [Infinity, "must be a number"],
  [NaN, "must be a number"],
  ["5", "must be a number"],
  [[5], "must be a number"],
  [null, "is required"],
  [undefined, "is required"],
])("refuses the amount %s by name", async (amount, words) => {
  const locum = await opened();
  await locum.as("ana").delegate(lending("loan", "ben", { allowance: { amount: 10 } }));
  const outcome = await locum.operator.startUse(reading("use", { amount }));
  expect(faultsOf(outcome)).toEqual(["INVALID amount"]);
  expect(outcome.refusals[0].message).toContain(`\`amount\` ${words}`);
  expect(locum.allowances("loan")[0].usesSpent).toBe(0);
  const lent = await locum.as("ana").delegate(lending("other", "cy", { allowance: { amount } }));
  expect(faultsOf(lent)).toEqual([words === "is required" ? "INVALID allowance" : "INVALID allowance.amount"]);
});

it.each([
  [{ permission: "gone" }, "NOT_FOUND", "permission"],
  [{ before: "use.minutes > 1" }, "INVALID", "before"],
  [{ during: "1 + 1" }, "INVALID", "during"],
  [{ onStart: { "principal.credit": "1" } }, "INVALID", "onStart.principal.credit"],
  [{ onEnd: { "subject.a": "1", "subject.attrs.a": "2" } }, "INVALID", "onEnd.subject.attrs.a"],
  [{ obligations: { awake: { every: "PT0S" } } }, "INVALID", "obligations.awake.every"],
  [{ obligations: { awake: { every: "often" } } }, "INVALID", "obligations.awake.every"],
  [{ maxOpen: 0 }, "INVALID", "maxOpen"],
])("refuses the usage rule %j", async (rule, code, place) => {
  const locum = await opened();
  const outcome = await locum.operator.applyPolicy({
    document: { usageRules: { r: { permission: "read", ...rule } } },
  });
  expect(faultsOf(outcome)).toEqual([`${code} document.usageRules.r.${place}`]);
});

it("refuses a start whose update fails, and ends a use whatever becomes of its updates", async () => {
  const locum = await opened({
    users: { ben: { roles: ["manager"], attrs: { debt: 0 } } },
    constraints: { solvent: { kind: "EXPRESSION", role: "manager", holds: "subject.attrs.debt < 10" } },
    usageRules: {
      r: {
        permission: "read",
        onStart: { "subject.rate": "1.0 / context.share" },
        onEnd: { "subject.debt": "subject.attrs.debt + 10", "resource.reads": "1" },
      },
    },
  });
  const { startUse, endUse, removePermission } = locum.operator;
  for (const context of [{}, { share: "half" }, { share: 0 }])
    expect(faultsOf(await startUse(reading("u", { context, open: true })))).toEqual(["DENIED user"]);
  const context = { share: 2 };
  expect(faultsOf(await startUse(reading("u", { context })))).toEqual(["INVALID resource", "CONSTRAINT_VIOLATED user"]);
  await startUse(reading("u", { context, open: true }));
  const { use, warnings } = await endUse({ id: "u" });
  expect([use!.open, warnings]).toEqual([
    false,
    [expect.stringMatching(/resource.reads/), expect.stringMatching(/solvent/)],
  ]);
  expect(faultsOf(await removePermission({ id: "read" }))).toEqual(["IN_USE id"]);
});

it("bounds validUntil by a cut-off that would change what a condition reads", async () => {
  const policy = {
    ...POLICY,
    roles: { manager: { permissions: ["read"], conditional: { approve: "!has(subject.attrs.asleep)" } } },
    usageRules: {
      r: { permission: "read", obligations: { awake: { every: "PT1H" } }, onEnd: { "subject.asleep": true } },
    },
  };
  const clock = manualClock();
  const { tenant } = await tenantOn(new MemoryStore(), { policy, clock });
  await must(tenant, null, "startUse", reading("u", { user: "ana", open: true }));
  const until = (permission) => tenant.snapshot().check({ user: "ana", permission }).validUntil();
  expect(until("approve")).toBe(START + HOUR);
  clock.time += HOUR;
  expect(tenant.snapshot().can("ana", "approve")).toBe(false);
  expect((await must(tenant, null, "endUse", { id: "u" })).use!.endReason).toBe("OBLIGATION_UNMET");
});
