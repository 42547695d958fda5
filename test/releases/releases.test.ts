import { existsSync, readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { buildSchema, findBreakingChanges, findDangerousChanges, isInputObjectType } from "graphql";
import { describe, expect, it, onTestFinished } from "vitest";
import { OPERATOR, type Engine, type Tenant } from "../../src/engine/index.js";
import { printSchemaFiles, runOperation } from "../../src/graphql/index.js";
import { MemoryStore, type Store } from "../../src/store/index.js";
import { statement, statementsIn } from "../../src/store/neo4j/statements.js";
import { backupOf, emptyTenantOn, linesOf } from "../support/backups.js";
import { describeWithNeo4j } from "../support/neo4j.js";
import { engineFor, manualClock, send, useCypher, useNeo4jStore } from "../support/stores.js";

// Each folder is what one release wrote, and is never edited. `npm run pin` makes one.
const FIXTURES = new URL("fixtures/", import.meta.url);

const idsOf = (grants) => grants.map(({ id }) => id).sort();

async function expectListed(engine: Engine, tenant: Tenant, events) {
  const query = "{ events(first: 1000) { nodes { command summary input refusals { code } ended { id } } } }";
  const { data, errors } = await runOperation({ engine, tenant, caller: OPERATOR }, { query });
  expect(errors).toBeUndefined();
  expect(data.events.nodes.map(({ command }) => command).reverse()).toEqual(events.map(({ command }) => command));
}

/** The release's own answers to what it was asked, and to the writes that it was sent next. */
async function expectWhole(engine: Engine, tenant: Tenant, expected) {
  async function expectAnswers(answers) {
    const given = await Promise.all(
      answers.map(({ query, variables }) => runOperation({ engine, tenant, caller: OPERATOR }, { query, variables })),
    );
    // A policy may gain keys.
    expect(JSON.parse(JSON.stringify(given))).toMatchObject(answers.map(({ data }) => ({ data })));
    expect(given.flatMap(({ errors = [] }) => errors)).toEqual([]);
  }
  await expectAnswers(expected.answers);

  const { keys, log } = expected;
  expect((await engine.findKey(keys.working))?.key.user).toBe(keys.user);
  expect(await engine.findKey(keys.revoked)).toBeUndefined();

  const events = linesOf(await backupOf(tenant))
    .flatMap(({ event }) => event ?? [])
    .reverse();
  expect(events[0]).toMatchObject({ position: 0, command: "createTenant" });
  expect(
    events
      .filter(({ command }) => !["createTenant", "time", "createKey", "revokeKey"].includes(command))
      .map(({ at, actor, command, revision, token }) => ({
        at: new Date(at).toISOString(),
        actor,
        command,
        revision: revision === null ? null : `${revision}-${token}`,
      })),
  ).toEqual(log.map(({ at, actor, command, revision }) => ({ at, actor, command, revision })));
  await tenant.atLeast(log[0].revision);
  for (const { at, allowed } of log.filter((_, i) => i % 8 === 4)) {
    const { snapshot } = await tenant.history.asOf(Date.parse(at));
    expect(expected.checks.map((check) => Number(snapshot.check(check).allowed)).join(""), at).toBe(allowed);
  }
  await expectListed(engine, tenant, events);

  for (const { step, ...outcome } of expected.further) {
    const { refusals, created, ended } = await send(tenant, step[0], step[1], step[2]);
    expect({ refusals: refusals.map(({ code }) => code), created: idsOf(created), ended: idsOf(ended) }).toEqual(
      outcome,
    );
  }
  await expectAnswers(expected.afterwards);
}

/**
 * The tests share one database, which has its schema and its version already. So the migrations that the release lacked
 * are run here, as a server would run them; each can run twice.
 */
async function load(cypher, dump: string) {
  const data = dump.split(";\n").filter((each) => each.startsWith("UNWIND"));
  const [version, tenants] = ["LocumVersion", "Tenant"].map((label) =>
    data.find((each) => each.endsWith(`(n:${label}) SET n = row`)),
  );
  // The tenants come last, or another test's sweep might meet a part of one.
  for (const each of [...data.filter((each) => each !== version && each !== tenants), tenants]) await cypher(each);
  const [{ migration }] = await cypher(
    version.replace(/CREATE \(n:\w+\) SET n = row$/, "RETURN row.migration AS migration"),
  );
  for (const name of statementsIn("migrations").slice(migration)) await cypher(statement(name));
}

describe.each(readdirSync(FIXTURES))("release %s", (version) => {
  const file = (name) => new URL(`${version}/${name}`, FIXTURES);
  const unpacked = (name) => gunzipSync(readFileSync(file(`${name}.gz`)));
  const expected = JSON.parse(unpacked("expected.json").toString());

  it.each(["locum.graphql", "subgraph.graphql"])("has a %s that nothing has broken", (name) => {
    const [then, now] = [readFileSync(file(name), "utf8"), printSchemaFiles()[name]].map((sdl) => buildSchema(sdl));
    expect(findBreakingChanges(then, now)).toEqual([]);
    expect(findDangerousChanges(then, now).filter(({ type }) => type.includes("DEFAULT"))).toEqual([]);
    // graphql-js does not compare the defaults of input fields.
    for (const type of Object.values(then.getTypeMap()).filter(isInputObjectType)) {
      for (const { name, defaultValue } of Object.values(type.getFields())) {
        expect(now.getType(type.name).getFields()[name].defaultValue, `${type.name}.${name}`).toEqual(defaultValue);
      }
    }
  });

  async function expectBackupToRestore(store: Store) {
    await store.drop(expected.id);
    const { engine, id, restore } = await emptyTenantOn(store, manualClock(expected.now), expected.id);
    await restore(unpacked("tenant.backup"));
    await expectWhole(engine, await engine.tenant(id), expected);
  }

  const hasBackup = existsSync(file("tenant.backup.gz"));
  if (hasBackup)
    it("made a backup that restores in memory", () => expectBackupToRestore(new MemoryStore({ keepLog: true })));

  describeWithNeo4j("on Neo4j", () => {
    const store = useNeo4jStore();
    const cypher = useCypher();

    if (hasBackup) it("made a backup that restores", () => expectBackupToRestore(store()));

    it("wrote a database that opens whole", async () => {
      for (const id of [expected.id, expected.realTime.id]) {
        await store().drop(id);
        onTestFinished(async () => void (await store().drop(id)));
      }
      await load(cypher, unpacked("database.cypher").toString());
      const engine = await engineFor({ store: store(), maxStaleness: 600_000 });
      await expectWhole(engine, await engine.tenant(expected.id, { clock: manualClock(expected.now) }), expected);

      // The sweep finds by itself what fell due while no server ran.
      const { id, expiring } = expected.realTime;
      await expect
        .poll(async () => (await store().graph(id).grants([expiring]))[0].endReason, { timeout: 50_000 })
        .toBe("EXPIRED");
    });
  });
});
