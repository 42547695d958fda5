import { Readable } from "node:stream";
import { expect, it, onTestFinished } from "vitest";
import { OPERATOR } from "../../../src/engine/index.js";
import { MemoryStore } from "../../../src/store/index.js";
import { backupOf, contentOf, emptyTenantOn, fileOf, graphOf, linesOf } from "../../support/backups.js";
import { describeWithNeo4j } from "../../support/neo4j.js";
import {
  describeEachStore,
  engineFor,
  HOUR,
  idsOf,
  manualClock,
  ROOT,
  lending,
  must,
  POLICY,
  send,
  tenantOn,
  useCypher,
  useNeo4jStore,
} from "../../support/stores.js";

/** Over one portion, so that a restore has begun to store before it has read it all. */
const BULK = Object.fromEntries(
  Array.from({ length: 20 }, (_, i) => [`r${i}`, { attrs: { text: "é".repeat(25_000) } }]),
);

/** Enough to fill the first piece of a file, so that its reader can pause before the archive is read. */
const PIECE = { r0: BULK.r0, r1: BULK.r1, r2: BULK.r2 };

async function bulkyBackup() {
  const { tenant } = await tenantOn(new MemoryStore({ keepLog: true }), { policy: { ...POLICY, resources: BULK } });
  return backupOf(tenant);
}

/** A file that stops short of its end until it is told to go on. */
function held(file: Buffer) {
  let [reach, goOn] = [];
  const reached = new Promise((resolve) => (reach = resolve));
  const released = new Promise((resolve) => (goOn = resolve));
  async function* bytes() {
    yield file.subarray(0, -200);
    reach();
    await released;
    yield file.subarray(-200);
  }
  return { bytes: bytes(), reached, goOn };
}

describeEachStore("a backup", (store) => {
  it("holds one revision, whatever is written while it is read", async () => {
    const { tenant } = await tenantOn(store(), { policy: { ...POLICY, resources: PIECE } });
    await must(tenant, "ana", "delegate", lending("live", "ben"));
    await must(tenant, "ana", "delegate", lending("ended", "cy"));
    await must(tenant, "ana", "revoke", { id: "ended" });
    await must(tenant, "ana", "openSession", { id: "open" });
    const quiet = await backupOf(tenant);

    const pieces = [];
    for await (const piece of tenant.backup()) {
      if (pieces.push(piece) > 1) continue;
      await must(tenant, "ana", "delegate", lending("later", "di"));
      for (const id of ["live", "later"]) await must(tenant, "ana", "revoke", { id });
      await must(tenant, "ana", "openSession", { id: "later" });
      for (const id of ["open", "later"]) await must(tenant, "ana", "closeSession", { id });
      await send(tenant, "ed", "revoke", { id: "live" });
    }
    expect(pieces[0].includes('"ENDED"')).toBe(false);
    expect(Buffer.concat(pieces).toString()).toBe(quiet.toString());
  });

  it("fails, and does not come out short, if the tenant is removed meanwhile", async () => {
    const { tenant, engine, id } = await tenantOn(store(), {
      policy: { resources: PIECE },
    });
    const pieces = tenant.backup();
    await pieces.next();
    await engine.removeTenant(id);
    await expect(Readable.from(pieces).toArray()).rejects.toMatchObject({ name: "LocumError" });
  });

  it("fails if a user is erased meanwhile, and the next one lacks the name", async () => {
    const { tenant } = await tenantOn(store(), { policy: { users: { zed: { name: "Zed Quill" } }, resources: PIECE } });
    await must(tenant, null, "removeUser", { id: "zed" });
    const pieces = tenant.backup();
    await pieces.next();
    await must(tenant, null, "eraseUser", { id: "zed" });
    await expect(Readable.from(pieces).toArray()).rejects.toThrow(/a user was erased/);
    expect((await backupOf(tenant)).includes("Quill")).toBe(false);
  });

  it("is whole though the log has been pruned", async () => {
    const clock = manualClock();
    const { tenant, id } = await tenantOn(store(), { clock });
    const lent = await must(tenant, "ana", "delegate", lending("a", "ben"));
    await must(tenant, "ben", "delegate", lending("b", "cy"));
    await must(tenant, null, "removeUser", { id: "ben" });
    clock.time += HOUR;
    await must(tenant, "ana", "delegate", lending("c", "di"));
    await send(tenant, "ed", "revoke", { id: "d" });
    await must(tenant, "ana", "delegate", lending("d", "ed"));
    const [kept] = await store().annals(id).at([5]);
    await store().annals(id).prune(kept);
    const file = await backupOf(tenant);

    const target = await emptyTenantOn(store(), clock);
    expect(await target.restore(file)).toMatchObject({ events: 3 });
    const copy = await target.engine.tenant(target.id);
    expect(contentOf(await backupOf(copy))).toEqual(contentOf(file));
    const [path] = await copy.graph(copy.snapshot()).paths(["b"]);
    expect(idsOf(path)).toEqual([ROOT, "a", "b"]);
    expect(idsOf((await must(copy, "ana", "delegate", lending("a", "ben"))).created)).toEqual(["a"]);
    await expect(copy.atLeast(lent.revision)).rejects.toMatchObject({ code: "HISTORY_UNAVAILABLE" });
    // The refused write named "d" before there was one.
    const search = { first: 0, last: 99, limit: 9, touching: { kind: "grant", id: "d" } } as const;
    expect(await store().annals(target.id).find(search)).toEqual([7]);
  });

  it("brings back revisions, and keys under the same name only", async () => {
    const { tenant, engine, id } = await tenantOn(store());
    const { key, outcome } = await tenant.createKey(OPERATOR, { user: "ana" });
    const file = await backupOf(tenant);
    expect(file.includes(key.secret.slice(-64))).toBe(false);
    const lost = await must(tenant, "ana", "delegate", lending("lost", "ben"));

    const other = await emptyTenantOn(store());
    expect(await other.restore(file)).toMatchObject({ from: id, revision: outcome.revision, keys: 1 });
    expect(await other.engine.findKey(key.secret.replace(id, other.id))).toBeUndefined();

    await engine.removeTenant(id);
    await (await emptyTenantOn(store(), undefined, id)).restore(file);
    const found = await engine.findKey(key.secret);
    expect((await found.tenant.atLeast(outcome.revision)).revision).toBe(outcome.revision);
    await must(found.tenant, "ana", "delegate", lending("another", "cy"));
    await expect(found.tenant.atLeast(lost.revision)).rejects.toMatchObject({ code: "REVISION_UNKNOWN" });
  });

  it("goes only into a tenant that was never written to", async () => {
    const { tenant, engine, id } = await tenantOn(store());
    const file = await backupOf(tenant);
    await expect(engine.restore(id, [file])).rejects.toThrow(/is not empty/);
    await expect(engine.restore("no-such-tenant", [file])).rejects.toMatchObject({ code: "NOT_FOUND" });

    const target = await emptyTenantOn(store());
    const empty = await target.engine.tenant(target.id);
    expect((await send(empty, "ana", "revoke", { id: "x" })).ok).toBe(false);
    const { bytes, reached, goOn } = held(file);
    const restoring = target.restore(bytes);
    await reached;
    await must(empty, null, "applyPolicy", { document: { users: { first: {} } } });
    goOn();
    await expect(restoring).rejects.toThrow(/is not empty/);
    expect(empty.snapshot().user("first")).toBeDefined();
  });

  it("is not served until it is whole, and can be tried again after a failure", async () => {
    const file = await bulkyBackup();
    const { engine, id, restore } = await emptyTenantOn(store());
    const other = await engineFor({ store: store() });
    const before = await other.tenant(id);
    expect((await send(before, "ana", "revoke", { id: "x" })).ok).toBe(false);

    const { bytes, reached, goOn } = held(Buffer.from(file.toString().replace('"read"', '"raed"')));
    const failing = restore(bytes);
    await reached;
    const restoring = { code: "UNAVAILABLE", message: expect.stringContaining("being restored") };
    await expect(send(before, null, "applyPolicy", { document: POLICY })).rejects.toMatchObject({ code: "NOT_FOUND" });
    await Promise.all(
      [engine.tenant(id), other.tenant(id), other.restore(id, [file])].map((each) =>
        expect(each).rejects.toMatchObject(restoring),
      ),
    );
    expect((await other.createTenant(id)).refusals).toMatchObject([{ code: "ALREADY_EXISTS" }]);
    goOn();
    await expect(failing).rejects.toThrow(/does not match its checksum/);
    expect(linesOf(await backupOf(await other.tenant(id)))).toMatchObject([
      { revision: 0 },
      { event: { command: "createTenant" } },
      {},
    ]);

    await restore(file);
    expect(contentOf(await backupOf(await engine.tenant(id)))).toEqual(contentOf(file));
  });

  it("stops restoring into a tenant that is removed", async () => {
    const { engine, id, restore } = await emptyTenantOn(store());
    const { bytes, reached, goOn } = held(await bulkyBackup());
    const restoring = restore(bytes);
    await reached;
    expect((await engine.removeTenant(id)).ok).toBe(true);
    await engine.createTenant(id);
    goOn();
    await expect(restoring).rejects.toThrow(/was taken from this restore/);
    expect(linesOf(await backupOf(await engine.tenant(id)))).toHaveLength(3);
  });

  it("is refused if an ended delegation has no source", async () => {
    const { tenant } = await tenantOn(new MemoryStore({ keepLog: true }));
    await must(tenant, "ana", "delegate", lending("z", "ben"));
    await must(tenant, "ben", "delegate", lending("a", "cy"));
    await must(tenant, "ana", "revoke", { id: "z" });
    const lines = linesOf(await backupOf(tenant)).filter(
      ({ table, record }) => table !== "grants" || record.id !== "z",
    );
    await expect((await emptyTenantOn(store())).restore(fileOf(lines))).rejects.toThrow(/lacks the grant "z"/);
  });
});

describeWithNeo4j("a restore whose server has died", () => {
  const store = useNeo4jStore();
  const cypher = useCypher();

  it("leaves the tenant empty for whoever asks next", async () => {
    const { id } = await emptyTenantOn(store());
    const fresh = Object.keys(await graphOf(cypher, id)).sort();
    const filling = await store().fill(id, false);
    const after = { id: "ana", name: null, attrs: {}, disabled: false, memberOf: [] };
    await filling.putRecords([{ table: "users", key: "ana", before: null, after, cause: "COMMAND" }]);
    // As it is a minute after the last sign of life. With another origin, the heartbeat above no longer counts.
    await cypher("MATCH (t:Tenant {id: $id}) SET t.origin = 'dead', t.restoringAt = datetime() - duration('PT1M')", {
      id,
    });
    onTestFinished(() => filling.abandon({} as never).catch(() => undefined));

    const tenant = await (await engineFor({ store: store() })).tenant(id);
    expect(tenant.snapshot().revision).toMatch(/^0-/);
    await expect(
      filling.putRecords([{ table: "users", key: "ana", before: null, after, cause: "COMMAND" }]),
    ).rejects.toThrow(/taken/);
    expect(Object.keys(await graphOf(cypher, id)).sort()).toEqual(fresh);
  });
});
