import { randomUUID } from "node:crypto";
import driver from "neo4j-driver";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";
import { OPERATOR, openEngine, type Clock, type EngineOptions, type Tenant } from "../../src/engine/index.js";
import { LIVE_TABLES, type CommandName, type State } from "../../src/model/index.js";
import { MemoryStore, openNeo4jStore, type Store } from "../../src/store/index.js";
import { describeWithNeo4j, neo4j } from "./neo4j.js";

export const START = Date.parse("2030-01-07T09:00:00Z");
export const HOUR = 3_600_000;

export const POLICY = {
  permissions: { read: {}, approve: {} },
  roles: { manager: { permissions: ["read", "approve"] } },
  users: { ana: { roles: ["manager"] }, ben: {}, cy: {}, di: {}, ed: {} },
  delegationRules: { cover: { from: "manager", maxDepth: null, modes: ["GRANT", "HANDOVER"] } },
};
export const ROOT = "user:ana/manager";

export const newTenantId = () => `test-${randomUUID()}`;

export function manualClock(start = START) {
  const clock = { time: start, now: () => clock.time };
  return clock;
}

/** Runs one suite against each store. */
export function describeEachStore(name: string, suite: (store: () => Store) => void) {
  const on = (open: () => Promise<Store>) => () => {
    let store: Store;
    beforeAll(async () => void (store = await open()));
    afterAll(() => store?.close());
    suite(() => store);
  };
  describe(
    `${name}, in memory`,
    on(async () => new MemoryStore({ keepLog: true })),
  );
  describeWithNeo4j(
    `${name}, on Neo4j`,
    on(() => openNeo4jStore(neo4j!)),
  );
}

/** An engine that is closed when the test ends. */
export async function engineFor(options: EngineOptions) {
  const engine = await openEngine({ makeDefault: false, ...options });
  onTestFinished(() => engine.close());
  return engine;
}

/** An engine, and a tenant with a policy that is dropped when the test ends. */
export async function tenantOn(store: Store, options: EngineOptions & { clock?: Clock; policy?: object } = {}) {
  const { clock, policy = POLICY, ...rest } = options;
  const id = newTenantId();
  onTestFinished(async () => void (await store.drop(id)));
  const engine = await engineFor({ ...(!rest.neo4j && { store }), ...rest });
  expect((await engine.createTenant(id, { clock })).refusals).toEqual([]);
  const tenant = await engine.tenant(id);
  await must(tenant, null, "applyPolicy", { document: policy });
  return { engine, tenant, id };
}

export function send(tenant: Tenant, user: string | null, name: CommandName, input: unknown, dryRun = false) {
  return tenant.write(user === null ? OPERATOR : { actor: user, user, key: null }, { name, input }, { dryRun });
}

/** A write that must not be refused. */
export async function must(...args: Parameters<typeof send>) {
  const outcome = await send(...args);
  expect(outcome.refusals).toEqual([]);
  return outcome;
}

export function lending(id: string | null, to: string, more: object = {}) {
  return { id, to: [{ user: to }], roles: ["manager"], furtherSteps: null, ...more };
}

export const recordsOf = (state: State) => Object.fromEntries(LIVE_TABLES.map((table) => [table, state[table].all()]));
export const idsOf = (records: readonly { id: string }[]) => records.map(({ id }) => id);

/** A test's own way into Neo4j, to look at what is stored or to tamper with it. Call it in a `describe`. */
export function useCypher() {
  let connection: ReturnType<typeof driver.driver>;
  beforeAll(() => {
    const { uri, username, password } = neo4j!;
    connection = driver.driver(uri, driver.auth.basic(username, password), { disableLosslessIntegers: true });
  });
  afterAll(() => connection?.close());
  const run = (query: string, parameters = {}) => connection.executeQuery(query, parameters);
  const rows = async (query: string, parameters = {}) =>
    (await run(query, parameters)).records.map((row) => row.toObject());
  return Object.assign(rows, { run });
}

/** The Neo4j store, open for the tests of one `describe`. */
export function useNeo4jStore() {
  let store: Store;
  beforeAll(async () => void (store = await openNeo4jStore(neo4j!)));
  afterAll(() => store?.close());
  return () => store;
}
