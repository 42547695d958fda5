import driver from "neo4j-driver";
import { expect, it } from "vitest";
import { firstEvent } from "../../../src/engine/events.js";
import { OPERATOR } from "../../../src/engine/index.js";
import { FORMAT } from "../../../src/store/index.js";
import { Connection } from "../../../src/store/neo4j/connection.js";
import { migrate } from "../../../src/store/neo4j/migrations.js";
import { statementsIn } from "../../../src/store/neo4j/statements.js";
import { describeWithNeo4j, neo4j } from "../../support/neo4j.js";
import {
  lending,
  manualClock,
  must,
  POLICY,
  ROOT,
  send,
  START,
  tenantOn,
  useCypher,
  useNeo4jStore,
} from "../../support/stores.js";
import { bareTenant } from "../bare-tenant.js";
import { change, CREATIONS, permission, role } from "../records.js";

describeWithNeo4j("what Neo4j holds", () => {
  const store = useNeo4jStore();
  const cypher = useCypher();
  const countNodes = async (tenant: string) =>
    (await cypher("MATCH (n {tenant: $tenant}) RETURN count(n) AS n", { tenant }))[0].n;
  const eventsOf = async (tenant: string) =>
    (
      await cypher(
        `MATCH (e:Event {tenant: $tenant}) WHERE e.id > 1
         RETURN e {.*, at: e.at.epochMillis, touched: COLLECT { MATCH (e)-[:TOUCHED]->(x) RETURN x.id ORDER BY x.id }} AS e ORDER BY e.id`,
        { tenant },
      )
    ).map(({ e }) => e);

  it("is a graph that a person can read, in which history stays", async () => {
    const { tenant, id } = await tenantOn(store(), { clock: manualClock() });
    await must(tenant, "ana", "delegate", lending("b", "ben", { validity: { for: "PT1H" }, scope: "eu" }));
    await must(tenant, "ben", "delegate", lending("c", "cy", { roles: [], permissions: ["read"] }));
    await must(tenant, null, "updateUser", { id: "cy", name: "Cy", attrs: { salary: 1 } });
    await must(tenant, null, "removeUser", { id: "cy" });
    const edges = await cypher(
      "MATCH (a {tenant: $id})-[r]->(b) WHERE NOT a:Event RETURN a.name + ' ' + type(r) + ' ' + b.name AS text",
      { id },
    );
    expect(edges.map(({ text }) => text).sort()).toEqual([
      "ana HOLDS ana: manager",
      "ana MADE ben: manager",
      "ana: manager DELEGATES ben: manager",
      "ana: manager GIVES manager",
      "ben HOLDS ben: manager",
      "ben MADE cy: read",
      "ben: manager DELEGATED cy: read",
      "ben: manager GIVES manager",
      "cy HOLDS cy: read",
      "cy: read GIVES read",
      "manager HAS approve",
      "manager HAS read",
    ]);
    const [{ link, cy }] = await cypher(
      "MATCH (:Assignment)-[r:DELEGATES]->(:Delegation {tenant: $id}), (u:User {tenant: $id, id: 'cy'}) RETURN properties(r) AS link, properties(u) AS cy",
      { id },
    );
    expect(link).toMatchObject({ depth: 1, mode: "GRANT", scope: "eu", rule: "cover" });
    expect([link.createdAt, link.expiresAt].map((time) => driver.isDateTime(time) && String(time))).toEqual([
      "2030-01-07T09:00:00Z",
      "2030-01-07T10:00:00Z",
    ]);
    expect(cy).toEqual({ tenant: id, id: "cy", name: "cy", removed: true });
  });

  it("is the same whether grants are ended by their ids or written whole", async () => {
    const { tenant } = await tenantOn(store(), { clock: manualClock() });
    await must(tenant, "ana", "delegate", lending("b", "ben", { validity: { for: "PT1H" }, scope: "eu" }));
    await must(tenant, "ben", "delegate", lending("c", "cy", { when: "true" }));
    const { state } = tenant.snapshot();
    const catalogue = (["permissions", "roles", "users"] as const).flatMap((table) =>
      state[table].all().map((record) => change(table, null, record)),
    );
    const live = state.grants.all();
    const ended = live.map((grant, i) => ({
      ...grant,
      state: "ENDED",
      endReason: i % 2 ? "EXPIRED" : "SOURCE_LOST",
      endedAt: START + (i >> 1),
    }));
    const [byIds, whole] = [await bareTenant(store()), await bareTenant(store())];
    await byIds.commit([...catalogue, ...live.map((grant) => change("grants", null, grant))]);
    await byIds.commit(live.map((grant, i) => change("grants", grant, ended[i])));
    await whole.commit([...catalogue, ...ended.map((grant) => change("grants", null, grant))]);

    const grantsOf = ({ id }) =>
      cypher(
        `MATCH (g:Grant {tenant: $id})-[r]-(x) WHERE NOT x:Event
         RETURN g {.*, tenant: null} AS node, g:Delegation AS isDelegation, type(r) AS type, properties(r) AS terms,
           startNode(r).id AS start, x.id AS other
         ORDER BY node.id, type, other`,
        { id },
      );
    const expected = await grantsOf(whole);
    expect(expected.filter(({ type }) => type === "DELEGATED")).toHaveLength(4);
    expect(await grantsOf(byIds)).toEqual(expected);
  });

  it("relabels a completed handover", async () => {
    const { tenant, id } = await tenantOn(store());
    await must(tenant, "ana", "delegate", { id: "h", to: [{ user: "ed" }], roles: ["manager"], mode: "HANDOVER" });
    await must(tenant, "ed", "accept", { id: "h" });
    const [{ labels, types }] = await cypher(
      "MATCH (g:Grant {tenant: $id, id: 'h'})-[r]-(x) WHERE NOT x:Event RETURN labels(g) AS labels, collect(type(r)) AS types",
      { id },
    );
    expect([labels.sort(), types.sort()]).toEqual([
      ["Assignment", "Grant"],
      ["GIVES", "HOLDS"],
    ]);
  });

  it("keeps the relationships that an edit of a role leaves alone", async () => {
    const tenant = await bareTenant(store());
    const before = {
      ...role("r", ["a", "b"]),
      conditional: [
        { permission: "a", when: "1" },
        { permission: "c", when: "2" },
      ],
    };
    const after = {
      ...role("r", ["b", "locum:read"]),
      conditional: [
        { permission: "a", when: "1" },
        { permission: "c", when: "3" },
      ],
    };
    await tenant.commit([
      ...["a", "b", "c"].map((id) => change("permissions", null, permission(id))),
      change("roles", null, before),
    ]);
    const has = "MATCH (:Role {tenant: $id, id: 'r'})-[has:HAS]->(p)";
    await cypher(`${has} SET has.old = true`, { id: tenant.id });
    await tenant.commit([change("roles", before, after)]);
    const rows = await cypher(`${has} RETURN [p.id, has.when, has.old] AS edge ORDER BY p.id`, { id: tenant.id });
    expect(rows.map(({ edge }) => edge)).toEqual([
      ["a", "1", true],
      ["b", null, true],
      ["c", "3", null],
      ["locum:read", null, null],
    ]);
  });

  it("stores nothing of a commit that points to a node which is not there", async () => {
    const tenant = await bareTenant(store());
    const before = await countNodes(tenant.id);
    await expect(tenant.commit([change("roles", null, role("r", ["missing"]))])).rejects.toThrow(/has-permission/);
    expect(await countNodes(tenant.id)).toBe(before);
  });

  it("logs who did what, and ties the event to the grants and users that it touches", async () => {
    const { tenant, id } = await tenantOn(store(), { clock: manualClock() });
    const input = lending("b", "ben");
    const { revision, created } = await tenant.write(
      { actor: null, user: "ana", key: null },
      { name: "delegate", input },
    );
    await tenant.write({ actor: "ed", user: "ed", key: "k1" }, { name: "revoke", input: { id: "b" } });
    const [made, refused] = await eventsOf(id);
    expect(made).toMatchObject({
      format: FORMAT,
      id: 2,
      revision: 2,
      token: revision.slice(2),
      at: START,
      actedAs: "ana",
      command: "delegate",
    });
    expect(made.touched).toEqual(expect.arrayContaining(["ana", "b", "ben"]));
    expect(JSON.parse(made.input)).toEqual(input);
    expect(JSON.parse(made.changes)).toContainEqual({
      table: "grants",
      key: "b",
      before: null,
      after: created[0],
      cause: "COMMAND",
    });
    expect(refused).toMatchObject({
      id: 3,
      actor: "ed",
      key: "k1",
      command: "revoke",
      changes: "[]",
      refusalCount: 1,
      touched: ["b", "ed"],
    });
    expect(JSON.parse(refused.refusals)).toMatchObject([{ code: "NOT_AUTHORIZED" }]);
    expect(refused).not.toHaveProperty("revision");
    expect(refused).not.toHaveProperty("actedAs");
  });

  it("logs whom an agent acted for", async () => {
    const { tenant, id } = await tenantOn(store());
    await tenant.write(
      { actor: "ed", user: "ed", key: null, actingFor: "ana" },
      { name: "revoke", input: { id: "b" } },
    );
    const [event] = await eventsOf(id);
    expect(event).toMatchObject({ actor: "ed", actingFor: "ana", touched: ["ana", "ed"] });
  });

  it("keeps a large input whole, but little of a large one that is refused", async () => {
    const { tenant, id } = await tenantOn(store());
    const users = (entry: object) =>
      Object.fromEntries(
        Array.from({ length: 100 }, (_, i) => [`u${i}`, { name: `${i}${"😀".repeat(4_000)}`, ...entry }]),
      );
    const input = { document: { users: users({}) } };
    await must(tenant, null, "applyPolicy", input);
    await send(tenant, null, "applyPolicy", { document: { users: users({ roles: ["missing"] }) } });
    const [made, refused] = await eventsOf(id);
    const chunks = await cypher(
      "MATCH (c:Chunk {tenant: $id, event: 2, part: 'input'}) RETURN c.text AS text ORDER BY c.index",
      { id },
    );
    expect(chunks).toHaveLength(3);
    expect(JSON.parse(made.input + chunks.map(({ text }) => text).join(""))).toEqual(input);
    expect(refused).toMatchObject({ input: "null", refusalCount: 100 });
    expect(JSON.parse(refused.refusals)).toHaveLength(20);
  });

  it("holds no secret, even one that was sent by mistake", async () => {
    const { tenant, id } = await tenantOn(store());
    const { secret } = (await tenant.createKey(OPERATOR, { user: "ana" })).key!;
    expect((await send(tenant, null, "revokeKey", { id: secret })).ok).toBe(false);
    const everything = JSON.stringify(await cypher("MATCH (n {tenant: $id}) RETURN properties(n) AS n", { id }));
    expect(everything).toContain("revokeKey");
    expect(everything).not.toContain(secret.slice(-32));
    expect(Object.keys(JSON.parse((await eventsOf(id))[0].input))).toEqual(["user", "id"]);
  });

  it("has nothing left of a dropped tenant, though it takes several transactions", async () => {
    const tenant = await bareTenant(store());
    const ids = Array.from({ length: 110 }, (_, i) => `p${i}`).sort();
    await tenant.commit(
      CREATIONS,
      ids.flatMap((id) => [change("permissions", null, permission(id)), change("roles", null, role(id, ids))]),
    );
    await store().drop(tenant.id);
    expect(await countNodes(tenant.id)).toBe(0);
  });

  it("never serves a tenant whose drop was cut short, and finishes the drop", async () => {
    const [reused, left] = [await tenantOn(store()), await tenantOn(store())];
    for (const { id } of [reused, left])
      await cypher("MATCH (t:Tenant {id: $id}) SET t.droppingAt = datetime() - duration('PT1H')", { id });
    await expect(send(reused.tenant, null, "applyPolicy", { document: POLICY })).rejects.toMatchObject({
      code: "NOT_FOUND",
    });
    await expect(reused.engine.tenant(reused.id)).rejects.toMatchObject({ code: "NOT_FOUND" });
    expect(await store().create(reused.id, firstEvent(reused.id, START), false)).toBe(true);
    await store().finishDrops();
    expect(await countNodes(left.id)).toBe(0);
    expect(await store().graph(reused.id).grants([ROOT])).toEqual([undefined]);
    expect((await store().heads([reused.id])).heads.size).toBe(1);
  });

  it("runs each missing migration once, however many servers start together", async () => {
    const names = statementsIn("migrations");
    await cypher("MATCH (v:LocumVersion) SET v.migration = v.migration - 1");
    const ran: string[] = [];
    const connections = [1, 2, 3].map(() => new Connection(neo4j!, (name) => ran.push(name)));
    await Promise.all(connections.map((each) => migrate(each, FORMAT).finally(() => each.close())));
    // An engine of another test file may have got there first.
    expect([[], [names.at(-1)]]).toContainEqual(ran.filter((name) => names.indexOf(name) > 0));
    expect(await cypher("MATCH (v:LocumVersion) RETURN v.migration AS migration")).toEqual([
      { migration: names.length },
    ]);
  });

  it("is refused by a version of Locum that knows only an older format", async () => {
    const connection = new Connection(neo4j!);
    const migrating = migrate(connection, FORMAT - 1).finally(() => connection.close());
    await expect(migrating).rejects.toMatchObject({
      code: "UNAVAILABLE",
      message: expect.stringContaining(`holds format ${FORMAT}`),
    });
  });
});
