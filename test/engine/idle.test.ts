import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { MemoryStore } from "../../src/store/index.js";
import { backupOf } from "../support/backups.js";
import { describeEachStore, engineFor, lending, manualClock, must, tenantOn } from "../support/stores.js";

const SOON = { timeout: 30_000, interval: 20 };
const BRIEFLY = { maxTenantIdle: 300, maxStaleness: 10_000 };
/** Long enough for a tenant that could leave to have left. */
const idle = () => sleep(700);
const untilItLeaves = (tenant) => vi.waitFor(() => expect(() => tenant.snapshot()).toThrow(/has left memory/), SOON);

async function loadedBriefly(store) {
  const { id, tenant: elsewhere, engine: other } = await tenantOn(store());
  const engine = await engineFor({ store: store(), ...BRIEFLY });
  return { id, elsewhere, other, engine, tenant: await engine.tenant(id) };
}

describe("an idle tenant", () => {
  const memory = new MemoryStore({ keepLog: true });
  const store = () => memory;

  it("stays while it is held, then leaves, and comes back with what was written meanwhile", async () => {
    const { id, elsewhere, engine, tenant } = await loadedBriefly(store);
    const [release, releaseOther] = [tenant.hold(), tenant.hold()];
    const { revision } = await must(tenant, "ana", "delegate", lending("b", "ben"));
    releaseOther();
    releaseOther();
    await idle();
    expect(tenant.snapshot().can("ben", "read")).toBe(true);

    release();
    await untilItLeaves(tenant);
    await expect(must(tenant, null, "putUser", { id: "x" })).rejects.toMatchObject({ code: "UNAVAILABLE" });
    await must(elsewhere, "ana", "revoke", { id: "b" });
    expect((await (await engine.tenant(id)).atLeast(revision)).can("ben", "read")).toBe(false);
    expect(engine.vitals().unloads).toBeGreaterThan(0);
  });

  it("stays while a write waits for the lock", async () => {
    const { id, engine, tenant } = await loadedBriefly(store);
    const release = tenant.hold();
    const lock = (await store().lock(id, 30_000))!;
    const written = must(tenant, null, "putUser", { id: "patient" });
    release();
    await idle();
    expect(await engine.tenant(id)).toBe(tenant);
    lock.release();
    expect((await written).snapshot.user("patient")).toBeDefined();
  });

  it("stays if it is the default one, after a restore too, where another leaves", async () => {
    const engine = await engineFor({ store: new MemoryStore({ keepLog: true }), ...BRIEFLY, makeDefault: true });
    const file = await backupOf((await tenantOn(store())).tenant);
    await engine.createTenant("copy");
    for (const id of ["default", "copy"]) await engine.restore(id, [file]);
    const [kept, left] = [await engine.tenant("default"), await engine.tenant("copy")];
    await untilItLeaves(left);
    for (const tenant of [kept, await engine.tenant("copy")]) expect(tenant.snapshot().can("ana", "read")).toBe(true);
  });

  it("stays if its clock was injected", async () => {
    const { tenant } = await tenantOn(store(), { ...BRIEFLY, clock: manualClock() });
    await idle();
    expect(tenant.snapshot().can("ana", "read")).toBe(true);
  });
});

describeEachStore("an idle tenant", (store) => {
  it("has its endings stored after it has left", async () => {
    const { id, other, tenant } = await loadedBriefly(store);
    await other.close();
    await must(tenant, "ana", "delegate", lending("b", "ben", { validity: { for: "PT1S" } }));
    await untilItLeaves(tenant);
    const ended = [{ state: "ENDED", endReason: "EXPIRED" }];
    await vi.waitFor(async () => expect(await store().graph(id).grants(["b"])).toMatchObject(ended), SOON);
  });
});
