import { expect, it, vi } from "vitest";
import type { Tenant } from "../../src/engine/index.js";
import {
  describeEachStore,
  engineFor,
  HOUR,
  idsOf,
  lending,
  manualClock,
  must,
  POLICY,
  recordsOf,
  ROOT,
  send,
  START,
  tenantOn,
} from "../support/stores.js";

const SOON = { timeout: 20_000, interval: 20 };
const codesOf = ({ refusals }) => refusals.map(({ code }) => code);
const graphOf = (tenant: Tenant) => tenant.graph(tenant.snapshot());
const pathsOf = async (graph, ...ids: string[]) => (await graph.paths(ids)).map(idsOf);

/** ana lends to ben, who lends to cy, who lends to di. */
async function chain(tenant: Tenant) {
  await must(tenant, "ana", "delegate", lending("b", "ben"));
  await must(tenant, "ben", "delegate", lending("c", "cy"));
  await must(tenant, "cy", "delegate", lending("d", "di"));
}

describeEachStore("an engine", (store) => {
  const elsewhere = async (id: string, clock?) => (await engineFor({ store: store() })).tenant(id, { clock });

  it("runs each command of a batch on its predecessor's result, with a revision for each that changes something", async () => {
    const { tenant } = await tenantOn(store());
    const outcomes = await Promise.all([
      send(tenant, "ana", "delegate", lending("b", "ben")),
      send(tenant, "di", "delegate", lending("x", "ed")),
      send(tenant, "ben", "delegate", lending("c", "cy")),
      send(tenant, null, "applyPolicy", { document: POLICY }),
      send(tenant, "ana", "revoke", { id: "b" }),
    ]);
    expect(outcomes.map(codesOf)).toEqual([[], ["NOT_HELD"], [], [], []]);
    expect(outcomes.map(({ revision }) => parseInt(revision))).toEqual([2, 2, 3, 3, 4]);
    expect(outcomes.map(({ snapshot }) => snapshot.can("cy", "read"))).toEqual([false, false, true, true, false]);
    expect(tenant.snapshot().revision).toBe(outcomes[4].revision);
  });

  it("shows a write to nobody until it is committed", async () => {
    const { tenant, id } = await tenantOn(store());
    const lock = (await store().lock(id, 30_000))!;
    const written = must(tenant, "ana", "delegate", lending("b", "ben"));
    await store().heads([id]);
    expect(tenant.snapshot().can("ben", "read")).toBe(false);
    lock.release();
    await written;
    expect(tenant.snapshot().can("ben", "read")).toBe(true);
  });

  it("has the same records whether it wrote, followed or loaded them", async () => {
    const { tenant, id } = await tenantOn(store());
    const follower = await elsewhere(id);
    await chain(tenant);
    await must(tenant, "ben", "revoke", { id: "c", propagation: "LOCAL" });
    await must(tenant, "di", "openSession", { id: "s" });
    await must(tenant, "di", "activate", { session: "s", grant: "d" });
    await must(tenant, null, "suspend", { holder: { user: "ed" }, items: { permissions: ["read"] } });
    await must(tenant, null, "recordFeedback", { user: "ed", kind: "EXPERIENCE", score: -0 });
    const { revision } = await must(tenant, null, "removeUser", { id: "cy" });
    await vi.waitFor(() => expect(follower.snapshot().revision).toBe(revision), SOON);
    for (const other of [follower, await elsewhere(id)]) {
      expect(recordsOf(other.snapshot().state)).toStrictEqual(recordsOf(tenant.snapshot().state));
    }
  });

  it("loads a true state while another engine goes on writing", async () => {
    const { tenant, id } = await tenantOn(store());
    const states = new Map([[tenant.snapshot().revision, tenant.snapshot().state]]);
    const writing = (async () => {
      for (let i = 0; i < 15; i++) {
        const { snapshot } = await must(tenant, null, "putUser", { id: `u${i}`, roles: ["manager"] });
        states.set(snapshot.revision, snapshot.state);
      }
    })();
    const loaded = [(await elsewhere(id)).snapshot(), (await elsewhere(id)).snapshot()];
    await writing;
    for (const { revision, state } of loaded) expect(recordsOf(state)).toEqual(recordsOf(states.get(revision)!));
  });

  it("answers at once for a revision from elsewhere, and refuses one that never was", async () => {
    const { tenant, id } = await tenantOn(store());
    const early = tenant.snapshot().revision;
    const follower = await elsewhere(id);
    const { revision } = await must(tenant, "ana", "delegate", lending("b", "ben"));
    expect((await follower.atLeast(revision)).can("ben", "read")).toBe(true);
    expect((await (await elsewhere(id)).atLeast(early)).revision).toBe(revision);
    for (const number of [1, 2, 99]) {
      await expect(follower.atLeast(`${number}-${"a".repeat(24)}`)).rejects.toMatchObject({ code: "REVISION_UNKNOWN" });
    }
    for (const text of ["", "2", `${revision} `])
      await expect(follower.atLeast(text)).rejects.toMatchObject({ code: "INVALID" });
  });

  it("lets only one of two racing engines take the last place", async () => {
    const policy = { ...POLICY, delegationRules: { cover: { from: "manager", maxWidth: 1 } } };
    const { tenant, id } = await tenantOn(store(), { policy });
    const rival = await elsewhere(id);
    for (let round = 0; round < 10; round++) {
      const racers = round % 2 ? [tenant, rival] : [rival, tenant];
      const outcomes = await Promise.all(
        racers.map((each, i) => send(each, "ana", "delegate", lending(null, i ? "ben" : "cy"))),
      );
      expect(outcomes.flatMap(codesOf)).toEqual(["WIDTH_EXCEEDED"]);
      await must(rival, "ana", "revoke", { id: outcomes.flatMap(({ created }) => created)[0].id });
    }
  });

  it("remembers chosen ids and closed sessions: within a batch, and after a reload", async () => {
    const { tenant, id } = await tenantOn(store());
    const again = (on: Tenant) => [
      send(on, "ana", "delegate", lending("b", "ben")),
      send(on, "ana", "delegate", lending("b", "cy")),
      send(on, "ana", "openSession", { id: "s" }),
    ];
    const batch = await Promise.all([
      must(tenant, "ana", "delegate", lending("b", "ben")),
      must(tenant, "ana", "revoke", { id: "b" }),
      must(tenant, "ana", "openSession", { id: "s" }),
      must(tenant, "ana", "closeSession", { id: "s" }),
      ...again(tenant),
    ]);
    for (const [same, other, session] of [batch.slice(4), await Promise.all(again(await elsewhere(id)))]) {
      expect(same).toMatchObject({ ok: true, revision: batch[3].revision, created: [{ id: "b", state: "ENDED" }] });
      expect([codesOf(other), codesOf(session)]).toEqual([["ALREADY_EXISTS"], ["ALREADY_EXISTS"]]);
    }
  });

  it("gives a policy's assignment a new id each time that it comes back", async () => {
    const { tenant } = await tenantOn(store());
    const made = [];
    for (let i = 0; i < 2; i++) {
      await must(tenant, null, "unassign", { from: { user: "ana" }, role: "manager" });
      made.push(...(await must(tenant, null, "applyPolicy", { document: POLICY })).created);
    }
    expect(idsOf(made)).toEqual([`${ROOT}~2`, `${ROOT}~3`]);
  });

  it("ends grants at their instants on an injected clock, and stores one event for each instant", async () => {
    const clock = manualClock();
    const { tenant, id } = await tenantOn(store(), { clock });
    await must(tenant, "ana", "delegate", lending("b", "ben", { validity: { for: "PT1H" } }));
    const { revision } = await must(tenant, "ana", "delegate", lending("c", "cy", { validity: { for: "PT2H" } }));
    clock.time = START + HOUR - 1;
    expect(tenant.snapshot().can("ben", "read")).toBe(true);
    clock.time = START + 5 * HOUR;
    expect(tenant.snapshot().can("ben", "read")).toBe(false);
    expect(tenant.snapshot().revision).toBe(revision);

    expect(await graphOf(tenant).widths([ROOT])).toEqual([0]);
    expect(await store().log(id).stepsAfter(3, revision.slice(2), 99)).toMatchObject([
      {
        at: START + HOUR,
        changes: [{ key: "b", cause: "TIME", after: { endReason: "EXPIRED", endedAt: START + HOUR } }],
      },
      { at: START + 2 * HOUR, changes: [{ key: "c" }] },
    ]);
    clock.time = START;
    expect((await must(tenant, "ana", "delegate", lending("d", "di"))).created[0].createdAt).toBe(START + 5 * HOUR);
  });

  it("sweeps up endings in a tenant that nobody has loaded, but not in a throwaway one", async () => {
    const throwaway = await tenantOn(store(), { clock: manualClock(0) });
    await must(throwaway.tenant, "ana", "delegate", lending("b", "ben", { validity: { for: "PT1S" } }));
    const { engine, tenant, id } = await tenantOn(store());
    const [lent] = (await must(tenant, "ana", "delegate", lending("b", "ben", { validity: { for: "PT1S" } }))).created;
    await engine.close();
    await vi.waitFor(
      async () =>
        expect(await store().graph(id).grants(["b"])).toMatchObject([
          { state: "ENDED", endedAt: lent.periods[0].until },
        ]),
      SOON,
    );
    expect(await graphOf(await elsewhere(throwaway.id)).grants(["b"])).toMatchObject([{ state: "ACTIVE" }]);
  });

  it("traces a splice, and keeps the path of what has ended", async () => {
    const { tenant } = await tenantOn(store());
    await chain(tenant);
    const { graph } = await must(tenant, "ben", "revoke", { id: "c", propagation: "LOCAL" });
    expect(await pathsOf(graph, "d", "c")).toEqual([
      [ROOT, "b", "d"],
      [ROOT, "b", "c"],
    ]);
    expect(await graph.depths(["d", "c"])).toEqual([2, 2]);
    expect(await graph.widths(["b", "c"])).toEqual([1, 0]);
    expect(await graph.heights([ROOT])).toEqual([2]);
  });

  it("traces a handover: an assignment under the request's id, with the tree below it", async () => {
    const { tenant } = await tenantOn(store());
    await chain(tenant);
    await must(tenant, "ana", "delegate", { id: "h", to: [{ user: "ed" }], roles: ["manager"], mode: "HANDOVER" });
    expect(await pathsOf(graphOf(tenant), "h")).toEqual([[ROOT, "h"]]);
    const { graph } = await must(tenant, "ed", "accept", { id: "h" });
    expect(await graph.grants(["h", ROOT])).toMatchObject([{ kind: "assignment" }, { endReason: "HANDED_OVER" }]);
    expect(await pathsOf(graph, "h", "d")).toEqual([["h"], ["h", "b", "c", "d"]]);
    expect([await graph.depths(["h"]), await graph.heights(["h", ROOT])]).toEqual([[0], [3, 0]]);
  });

  it("answers a dry run as it would the write, and changes nothing", async () => {
    const { tenant, id } = await tenantOn(store(), { clock: manualClock() });
    await chain(tenant);
    await must(tenant, "cy", "delegate", lending("e", "ed"));
    await must(tenant, "cy", "revoke", { id: "e" });
    const ids = [ROOT, "b", "c", "d", "e", "nothing"];
    const told = async ({ ended, changed, snapshot, graph }) => ({
      ended,
      changed,
      records: recordsOf(snapshot.state),
      answers: await Promise.all(["grants", "paths", "depths", "widths", "heights"].map((ask) => graph[ask](ids))),
      cascades: await graph.cascades(ids.map((id) => ({ id, first: 9, after: null }))),
    });
    const before = (await store().heads([id])).heads;
    const dry = await told(await must(tenant, "ben", "revoke", { id: "c", propagation: "LOCAL" }, true));
    expect(codesOf(await send(tenant, "ed", "revoke", { id: "c" }, true))).toEqual(["NOT_AUTHORIZED"]);
    expect((await store().heads([id])).heads).toEqual(before);
    expect(tenant.snapshot().can("cy", "read")).toBe(true);
    expect(dry).toEqual(await told(await must(tenant, "ben", "revoke", { id: "c", propagation: "LOCAL" })));
  });

  it("stops serving a tenant that is removed elsewhere, and does not take a new one for it", async () => {
    const { engine, id } = await tenantOn(store());
    const other = await engineFor({ store: store() });
    const old = await other.tenant(id);
    expect(codesOf(await engine.createTenant(id))).toEqual(["ALREADY_EXISTS"]);
    expect(codesOf(await engine.removeTenant(id))).toEqual([]);
    expect(codesOf(await engine.removeTenant(id))).toEqual(["NOT_FOUND"]);
    await expect(engine.tenant(id)).rejects.toMatchObject({ code: "NOT_FOUND" });
    await engine.createTenant(id);
    await expect(send(old, null, "putUser", { id: "zoe" })).rejects.toMatchObject({ code: "NOT_FOUND" });
    expect(() => old.snapshot()).toThrow(expect.objectContaining({ code: "NOT_FOUND" }));
    expect((await other.tenant(id)).snapshot().users()).toEqual([]);
  });

  it("finds a key that was made a moment ago elsewhere, until it is revoked or runs out", async () => {
    const clock = manualClock();
    const { engine, tenant, id } = await tenantOn(store(), { clock });
    const other = await engineFor({ store: store() });
    await other.tenant(id, { clock });
    const operator = { actor: null, user: null, key: null };
    const brief = (await tenant.createKey(operator, { user: "ben", until: new Date(START + HOUR) })).key!;
    const { id: keyId, secret } = (await tenant.createKey(operator, { user: "ana" })).key!;
    expect(await other.findKey(secret)).toMatchObject({ tenant: { id }, key: { id: keyId, user: "ana" } });
    const forged = [
      secret.slice(0, -1) + (secret.endsWith("0") ? "1" : "0"),
      secret.replace(id, "nowhere"),
      secret.replace(keyId, brief.id),
      "",
      "locum_",
    ];
    for (const each of forged) expect(await other.findKey(each)).toBeUndefined();

    await must(tenant, null, "revokeKey", { id: keyId });
    expect(await engine.findKey(secret)).toBeUndefined();
    expect(await engine.findKey(brief.secret)).toBeDefined();
    clock.time += HOUR;
    expect(await engine.findKey(brief.secret)).toBeUndefined();
    expect(await tenant.createKey({ actor: "ben", user: "ben", key: null }, { user: "ana" })).not.toHaveProperty("key");
  });
});
