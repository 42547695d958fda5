import { pino } from "pino";
import { expect, it, onTestFinished, vi } from "vitest";
import { openEngine, OPERATOR } from "../../src/engine/index.js";
import { runOperation } from "../../src/graphql/index.js";
import { startServer } from "../../src/http/index.js";
import { FORMAT } from "../../src/store/index.js";
import { Connection, rowsOf } from "../../src/store/neo4j/connection.js";
import { describeWithNeo4j, neo4j } from "../support/neo4j.js";
import { proxyToNeo4j } from "../support/proxy.js";
import { countStatements } from "../support/statements.js";
import {
  engineFor,
  lending,
  manualClock,
  must,
  ROOT,
  send,
  tenantOn,
  useCypher,
  useNeo4jStore,
} from "../support/stores.js";

const SOON = { timeout: 30_000, interval: 20 };
const unavailable = (pattern: RegExp) => ({ code: "UNAVAILABLE", message: expect.stringMatching(pattern) });

describeWithNeo4j("an engine on Neo4j", () => {
  const store = useNeo4jStore();
  const cypher = useCypher();
  const countDelegations = async (id: string) => (await store().load(id)).grants.size - 1;

  async function behindProxy(options = {}) {
    const proxy = await proxyToNeo4j();
    return { proxy, ...(await tenantOn(store(), { neo4j: proxy.settings, ...options })) };
  }

  it("says in one line that the password is wrong, the database missing or the address bad", async () => {
    // An unknown user, so that Neo4j does not lock out the one that other tests sign in as.
    await expect(openEngine({ neo4j: { ...neo4j!, username: "nobody", password: "wrong" } })).rejects.toMatchObject(
      unavailable(/^Neo4j at bolt:\S+ refused the password of user "nobody"\.$/),
    );
    await expect(openEngine({ neo4j: { ...neo4j!, database: "missing" } })).rejects.toMatchObject(
      unavailable(/^.*no database named "missing"\.$/),
    );
    await expect(openEngine({ neo4j: { ...neo4j!, uri: "nonsense://me:hush@127.0.0.1" } })).rejects.toMatchObject(
      unavailable(/^"nonsense:\/\/127.0.0.1" is no Neo4j address.*$/),
    );
  });

  it("says in one line that Neo4j is down", async () => {
    const proxy = await proxyToNeo4j();
    proxy.down();
    await expect(openEngine({ neo4j: proxy.settings })).rejects.toMatchObject(
      unavailable(/^Neo4j at \S+ cannot be reached.*$/),
    );
  });

  it("starts though its first polls fail", async () => {
    const proxy = await proxyToNeo4j();
    let polls = 0;
    const onStatement = (name) => name === "read/heads" && proxy[++polls < 3 ? "down" : "up"]();
    const engine = await engineFor({ neo4j: proxy.settings, onStatement });
    expect([polls >= 3, engine.isReady()]).toEqual([true, true]);
  });

  it("takes in a write of its own whose reply is late, without reading it back", async () => {
    const statements = [];
    const { proxy, tenant } = await behindProxy({ onStatement: (name) => statements.push(name) });
    const users = Object.fromEntries(Array.from({ length: 4_000 }, (_, i) => [`late${i}`, {}]));
    const held = proxy.intercept("reply");
    const writing = must(tenant, null, "applyPolicy", { document: { users } });
    const link = await held;
    await vi.waitFor(() => expect(tenant.snapshot().state.users.has("late3999")).toBe(true), SOON);
    link.pass();
    expect((await writing).revision).toBe(tenant.snapshot().revision);
    expect(statements).not.toContain("read/chunks");
  });

  it.each(["reply", "request"] as const)("writes once, and says so, when the commit's %s is lost", async (lost) => {
    const { proxy, tenant, id } = await behindProxy();
    proxy.loseCommit(lost);
    const [made, refused] = await Promise.all([
      send(tenant, "ana", "delegate", lending(null, "ben")),
      send(tenant, "di", "delegate", lending(null, "cy")),
    ]);
    expect([proxy.sprung, made.ok, refused.ok]).toEqual([1, true, false]);
    expect(await countDelegations(id)).toBe(1);
    expect(await store().graph(id).grants([made.created[0].id])).toEqual(made.created);
    expect([made.snapshot.can("ben", "read"), tenant.snapshot().revision]).toEqual([true, made.revision]);
  });

  it("says OUTCOME_UNKNOWN when it cannot find out, and the same request is then safe to send again", async () => {
    const { proxy, tenant, id } = await behindProxy();
    proxy.loseCommit("reply", { thenDown: true });
    await expect(send(tenant, "ana", "delegate", lending("b", "ben"))).rejects.toMatchObject({
      code: "OUTCOME_UNKNOWN",
    });
    proxy.up();
    expect((await must(tenant, "ana", "delegate", lending("b", "ben"))).created).toMatchObject([{ id: "b" }]);
    expect(await countDelegations(id)).toBe(1);
  });

  it.each(["down", "freeze"] as const)(
    "stops answering when the link goes (%s), and recovers by itself",
    async (fault) => {
      const { proxy, engine, tenant, id } = await behindProxy({ maxStaleness: 1_000 });
      await must(tenant, "ana", "delegate", lending("b", "ben"));
      proxy[fault]();
      await must(await (await engineFor({ store: store() })).tenant(id), "ana", "revoke", { id: "b" });
      await vi.waitFor(
        () => expect(() => tenant.snapshot()).toThrow(expect.objectContaining({ code: "UNAVAILABLE" })),
        SOON,
      );
      expect(engine.isReady()).toBe(false);
      const asked =
        fault === "down" ? send(tenant, "ana", "delegate", lending("c", "cy")) : tenant.atLeast(`9-${"a".repeat(24)}`);
      await expect(asked).rejects.toMatchObject({ code: "UNAVAILABLE" });
      proxy.up();
      await vi.waitFor(
        () => expect([tenant.snapshot().can("ben", "read"), engine.isReady()]).toEqual([false, true]),
        SOON,
      );
    },
  );

  it("gives up all its connections when one falls silent", async () => {
    const { proxy, tenant } = await behindProxy({ maxStaleness: 600_000 });
    const heights = () => tenant.graph(tenant.snapshot()).heights([ROOT]);
    await vi.waitFor(() => Promise.all(Array.from({ length: 30 }, heights)), SOON);
    // The driver passes over a connection that fell silent while it was being reset, so one try may not meet any.
    await vi.waitFor(async () => {
      expect(proxy.forget()).toBeGreaterThan(20);
      await expect(heights()).rejects.toMatchObject({ code: "UNAVAILABLE" });
    }, SOON);
    await must(tenant, "ana", "delegate", lending("b", "ben"));
    expect(await Promise.all(Array.from({ length: 30 }, heights))).toEqual(Array(30).fill([1]));
  });

  it("follows the log while other work holds every connection", async () => {
    const connection = new Connection(neo4j!);
    onTestFinished(() => connection.close());
    // The driver's pool holds 100.
    await Promise.all(Array.from({ length: 100 }, () => connection.begin(60_000).each("read/version", {})));
    expect(await rowsOf(connection.within(3_000), "read/heads", { tenants: [] })).toMatchObject([{ heads: [] }]);
  });

  it.each([
    ["below a stored write", "a: WRITE { created { height } }", "OUTCOME_UNKNOWN", 1],
    ["in a later write", "a: WRITE { ok } b: WRITE { ok }", "OUTCOME_UNKNOWN", 1],
    ["after a dry run", "a: delegate(input: $input, dryRun: true) { ok } b: WRITE { ok }", "UNAVAILABLE", 0],
  ])("invites a retry only if nothing was stored, when the link goes %s", async (_, fields, code, stored) => {
    let locks = Infinity;
    const onStatement = (name) => {
      if (name === "read/heights" || (name === "write/lock" && --locks < 0)) proxy.down();
    };
    const { proxy, engine, tenant, id } = await behindProxy({ onStatement });
    const server = await startServer({
      engine,
      host: "127.0.0.1",
      port: 0,
      operatorKey: "key",
      log: pino({ level: "silent" }),
    });
    onTestFinished(() => server.close());
    const request = {
      query: `mutation($input: DelegateInput!) { ${fields.replaceAll("WRITE", "delegate(input: $input)")} }`,
      variables: { input: lending(null, "ben", { onBehalfOf: "ana" }) },
    };
    const headers = { authorization: "Bearer key", "content-type": "application/json", "x-locum-tenant": id };
    for (const run of [
      () => runOperation({ engine, tenant, caller: OPERATOR }, request),
      async () =>
        (await fetch(`${server.url}/graphql`, { method: "POST", headers, body: JSON.stringify(request) })).json(),
    ]) {
      locks = 1;
      expect(await run()).toMatchObject({ data: null, errors: [{ extensions: { code } }] });
      locks = Infinity;
      proxy.up();
      await vi.waitFor(() => send(tenant, null, "putUser", { id: "x" }, true), SOON);
    }
    expect(await countDelegations(id)).toBe(2 * stored);
  });

  it("gets the lock from a holder that has stalled", async () => {
    const { tenant, id } = await tenantOn(store());
    const stalled = (await store().lock(id, 500))!;
    await must(tenant, "ana", "delegate", lending("b", "ben"));
    await expect(stalled.commit([], tenant.snapshot().state)).rejects.toMatchObject({ code: "UNAVAILABLE" });
  });

  it.each([0, 1, 2])("reloads after a restore and %i further writes, and disowns the lost revision", async (writes) => {
    const { proxy, tenant, id } = await behindProxy();
    const kept = tenant.snapshot().revision;
    const lost = (await must(tenant, null, "putUser", { id: "lost" })).revision;
    proxy.down();
    await cypher(
      `MATCH (t:Tenant {id: $id}), (kept:Event {tenant: $id, id: 1}), (lost:Event {tenant: $id, id: 2}), (u:User {tenant: $id, id: 'lost'})
       SET t.revision = 1, t.position = 1, t.token = kept.token DETACH DELETE lost, u`,
      { id },
    );
    const other = await (await engineFor({ store: store() })).tenant(id);
    for (let i = 0; i < writes; i++) await must(other, null, "putUser", { id: `new${i}` });
    proxy.up();
    await vi.waitFor(() => expect(tenant.snapshot().revision).toBe(other.snapshot().revision), SOON);
    expect(tenant.snapshot().users()).toEqual(other.snapshot().users());
    await expect(tenant.atLeast(lost)).rejects.toMatchObject({ code: "REVISION_UNKNOWN" });
    expect((await tenant.atLeast(kept)).user("lost")).toBeUndefined();
  });

  it("stops answering, for every tenant, when it meets a newer format in the log", async () => {
    const { engine, tenant, id } = await tenantOn(store(), { clock: manualClock() });
    const bystander = await engine.tenant((await tenantOn(store())).id);
    await cypher("MATCH (t:Tenant {id: $id}) SET t.format = $format", { id, format: FORMAT + 1 });
    await vi.waitFor(() => expect(engine.isReady()).toBe(false), SOON);
    for (const each of [tenant, bystander]) expect(() => each.snapshot()).toThrow(/Upgrade Locum/);
    await expect(send(tenant, null, "putUser", { id: "x" })).rejects.toMatchObject(unavailable(/Upgrade Locum/));
    await expect((await engineFor({ store: store() })).tenant(id)).rejects.toMatchObject(unavailable(/Upgrade Locum/));
  });

  it("fails only the command that Neo4j cannot store", async () => {
    const { tenant } = await tenantOn(store(), { limits: { idLength: 100_000 } });
    const settled = await Promise.allSettled(
      ["before", "x".repeat(50_000), "after"].map((id) => must(tenant, null, "putUser", { id })),
    );
    expect(settled.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
    expect(tenant.snapshot().users()).toHaveLength(7);
  });

  it("goes by Neo4j's clock, not this machine's", async () => {
    const { engine, tenant } = await tenantOn(store());
    await must(tenant, "ana", "delegate", lending("b", "ben", { validity: { for: "PT1H" } }));
    const tomorrow = Date.now() + 86_400_000;
    const now = vi.spyOn(Date, "now").mockReturnValue(tomorrow);
    const { created } = await must(tenant, "ana", "delegate", lending("c", "cy")).finally(() => {
      expect(tenant.snapshot().can("ben", "read")).toBe(true);
      expect(engine.now()).toBeLessThan(tomorrow - 80_000_000);
      now.mockRestore();
    });
    expect(created[0].createdAt).toBeLessThan(tomorrow - 80_000_000);
  });

  it("stores 100 queued writes with as many statements as one", async () => {
    const { onStatement, during } = countStatements();
    const { tenant, id } = await tenantOn(store(), { neo4j, onStatement });
    const cost = async (count: number) => {
      const names = await during(id, () =>
        Promise.all(Array.from({ length: count }, () => must(tenant, "ana", "delegate", lending(null, "ben")))),
      );
      // A poll may see the commit before its reply arrives.
      return names.filter((name) => name.startsWith("write/") && name !== "write/lock");
    };
    const one = await cost(1);
    expect(one).toContain("write/delegates");
    expect(await cost(100)).toEqual(one);
  });
});
