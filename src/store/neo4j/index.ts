import { FORMAT } from "../event.js";
import type { Store } from "../store.js";
import { Connection, type StatementListener } from "./connection.js";
import type { Neo4jSettings } from "./failures.js";
import { migrate } from "./migrations.js";
import { Neo4jStore } from "./store.js";
import { patiently } from "./turns.js";

export type { Neo4jSettings, StatementListener };

const PLANNING = 30_000;

/** Connects and migrates. Throws UNAVAILABLE if Neo4j is out of reach, refuses the password or holds a newer format. */
export async function openNeo4jStore(settings: Neo4jSettings, onStatement?: StatementListener): Promise<Store> {
  const connection = new Connection(settings, onStatement);
  try {
    await migrate(connection, FORMAT);
    // A Neo4j that has just started can take longer to plan the poll than a poll is given, and that must not fail a start.
    await patiently(() => connection.within(PLANNING).each("read/heads", { tenants: [] }));
    return new Neo4jStore(connection);
  } catch (error) {
    await connection.close();
    throw error;
  }
}
