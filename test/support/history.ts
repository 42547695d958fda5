import { onTestFinished } from "vitest";
import type { EngineOptions } from "../../src/engine/index.js";
import type { Store } from "../../src/store/index.js";
import { openOffice } from "./office.js";
import { engineFor, newTenantId } from "./stores.js";

export const iso = (instant: number) => new Date(instant).toISOString();

/** The office on a store, with ways to read its log. It is dropped when the test ends. */
export async function officeOn(store: Store, options: EngineOptions = {}) {
  const id = newTenantId();
  onTestFinished(async () => void (await store.drop(id)));
  const engine = await engineFor({ store, maxStaleness: 600_000, ...options });
  const office = await openOffice(engine, id);
  const query = (fields: string) => `query($where: EventFilter, $first: Int, $after: String) {
    events(where: $where, first: $first, after: $after) { nodes { ${fields} } pageInfo { hasNextPage endCursor } } }`;
  const page = async (user, variables = {}, fields = "command") =>
    (await office.data(user, query(fields), variables)).events;
  return {
    ...office,
    id,
    engine,
    page,
    askEvents: (user, variables = {}, fields = "command") => office.run(user, query(fields), variables),
    events: async (user, where?, fields = "command") => (await page(user, { where }, fields)).nodes,
    commands: async (user, where?) => (await page(user, { where })).nodes.map(({ command }) => command),
    /** A write that may be refused. */
    attempt: (user, name, input) => office.tenant.write({ actor: user, user, key: null }, { name, input }),
  };
}
