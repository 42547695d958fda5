import { FORMAT } from "../event.js";
import type { Store } from "../store.js";
import { Connection, type StatementListener } from "./connection.js";
import type { Neo4jSettings } from "./failures.js";
import { migrate } from "./migrations.js";
import { Neo4jStore } from "./store.js";

export type { Neo4jSettings, StatementListener };

/** Connects and migrates. Throws UNAVAILABLE if Neo4j is out of reach, refuses the password or holds a newer format. */
export async function openNeo4jStore(settings: Neo4jSettings, onStatement?: StatementListener): Promise<Store> {
  const connection = new Connection(settings, onStatement);
  try {
    await migrate(connection, FORMAT);
    return new Neo4jStore(connection);
  } catch (error) {
    await connection.close();
    throw error;
  }
}
