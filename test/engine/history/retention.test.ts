import { expect, it } from "vitest";
import { pruneTenant, pruneTenants } from "../../../src/engine/history/retention.js";
import { MemoryStore } from "../../../src/store/index.js";
import { iso, officeOn } from "../../support/history.js";
import { describeWithNeo4j } from "../../support/neo4j.js";
import { codesOf, idsOf, START } from "../../support/office.js";
import {
  describeEachStore,
  engineFor,
  HOUR,
  lending,
  manualClock,
  must,
  recordsOf,
  tenantOn,
  useCypher,
  useNeo4jStore,
} from "../../support/stores.js";
import { shortenMinutes } from "../../support/timers.js";

const PAST = 'query($at: DateTime!) { asOf(at: $at) { whatCan(user: "ben") } }';
const GONE = ["HISTORY_UNAVAILABLE"];

describeEachStore("retention", (store) => {
  it("hides what is past it, prunes that, and leaves all else as it was", async () => {
    const office = await officeOn(store(), { retention: 24 * HOUR });
    const { id, clock, tenant, write, attempt, run, data, commands, askEvents, page } = office;
    const old = tenant.snapshot().revision;
    const cursor = (await page(null, { first: 2 })).pageInfo.endCursor;
    clock.instant += HOUR;
    await write(null, "putUser", { id: "new" });
    await attempt("eve", "revoke", { id: "to-ben" });
    clock.instant += 2 * HOUR;
    await write("ana", "revoke", { id: "to-ben" });
    clock.instant = START + 26 * HOUR;
    const horizon = START + 2 * HOUR;

    for (const isPruned of [false, true]) {
      if (isPruned) await pruneTenant(store(), id, horizon);
      expect(await commands(null)).toEqual(["revoke"]);
      expect(await commands(null, { from: iso(horizon), grant: "to-ben" })).toEqual(["revoke"]);
      expect((await data(null, PAST, { at: iso(horizon) })).asOf.whatCan).toEqual(["approve", "read"]);
      expect(codesOf(await run(null, PAST, { at: iso(horizon - 1) }))).toEqual(GONE);
      for (const asked of [{ where: { from: iso(horizon - 1) } }, { where: { until: iso(START) } }, { after: cursor }])
        expect(codesOf(await askEvents(null, asked))).toEqual(GONE);
    }
    expect(await store().annals(id).oldest()).toMatchObject({ position: 6, revision: 6 });

    const again = { id: "to-ben", to: [{ user: "ben" }], roles: ["manager"], furtherSteps: 3 };
    expect(idsOf((await write("ana", "delegate", again)).created)).toEqual(["to-ben"]);
    expect(tenant.snapshot().can("ben", "read")).toBe(false);
    const loaded = await (await engineFor({ store: store() })).tenant(id, { clock });
    expect(recordsOf(loaded.snapshot().state)).toEqual(recordsOf(tenant.snapshot().state));
    await expect(loaded.atLeast(old)).rejects.toMatchObject({ code: GONE[0] });
    await expect(tenant.history.after(await tenant.history.start(old))).rejects.toMatchObject({ code: GONE[0] });

    // A writer that looks for a pruned commit must not take it for one that never happened.
    const lock = (await store().lock(id, 15_000))!;
    await expect(lock.holds(2, "any").finally(lock.release)).rejects.toMatchObject({ code: "OUTCOME_UNKNOWN" });
  });

  it("prunes nothing on the word of an event that is not this tenant's", async () => {
    const { id } = await tenantOn(store());
    expect(await store().annals(id).prune({ position: 1, token: "another's" })).toBe(false);
    expect(await store().annals(id).oldest()).toMatchObject({ position: 0 });
  });

  it("knows which tenants have something to prune", async () => {
    const { id, tenant } = await tenantOn(store());
    const [policy] = await store().annals(id).at([1]);
    expect(await store().overdue(policy!.at - 1)).not.toContain(id);
    expect(await store().overdue(policy!.at)).toContain(id);
    await pruneTenant(store(), id, policy!.at);
    expect(await store().overdue(policy!.at)).not.toContain(id);
    await must(tenant, "ana", "delegate", lending("on", "ben"));
  });
});

it("stores an event for ten minutes, however short the retention", async () => {
  const clock = manualClock();
  const store = new MemoryStore({ keepLog: true, clock });
  const { id } = await tenantOn(store);
  for (const [minutes, position] of [
    [9, 0],
    [10, 1],
  ]) {
    clock.time = START + minutes * 60_000;
    await pruneTenants({ store, retention: 1_000 } as never);
    expect(await store.annals(id).oldest()).toMatchObject({ position });
  }
});

it("is pruned by a running engine that nobody asks, in a tenant that it has not loaded", async () => {
  const clock = manualClock();
  const store = new MemoryStore({ keepLog: true, clock });
  const { id, tenant } = await tenantOn(store);
  await must(tenant, "ana", "delegate", lending("old", "ben"));
  clock.time += 2 * HOUR;
  await must(tenant, null, "putRole", { id: "recent" });
  shortenMinutes(20);
  await engineFor({ store, retention: HOUR });
  await expect.poll(() => store.annals(id).oldest(), { timeout: 20_000 }).toMatchObject({ command: "delegate" });
});

describeWithNeo4j("pruning", () => {
  const store = useNeo4jStore();
  const cypher = useCypher();

  it("takes an event out of the log at once, and deletes it in portions until nothing of it is left", async () => {
    const clock = manualClock();
    const { id, tenant } = await tenantOn(store(), { clock });
    const attrs = { text: "x".repeat(60_000) };
    const users = Object.fromEntries(Array.from({ length: 38 }, (_, i) => [`u${i}`, { attrs }]));
    await must(tenant, null, "applyPolicy", { document: { users } });
    await must(tenant, null, "putRole", { id: "last" });
    const count = async (label) =>
      (await cypher(`MATCH (n:${label} {tenant: $id}) WHERE n.id IS NOT NULL RETURN count(n) AS n`, { id }))[0].n;

    const annals = store().annals(id);
    const [kept] = await annals.at([3]);
    const chunks = await count("Chunk");
    await annals.prune(kept!);
    expect([await annals.oldest(), await annals.of([2])]).toMatchObject([{ position: 3 }, [undefined]]);
    await annals.prune(kept!);
    expect([chunks > 16, await count("Chunk")]).toEqual([true, chunks - 16]);
    await pruneTenant(store(), id, clock.time);
    expect([await count("Chunk"), await count("Event")]).toEqual([0, 1]);
  });
});
