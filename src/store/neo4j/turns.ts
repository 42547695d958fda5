import { setTimeout as sleep } from "node:timers/promises";
import { rowsOf, type Connection, type Parameters, type Transaction } from "./connection.js";
import { lostItsTurn } from "./failures.js";

/** How long to go on waiting for a lock that a Neo4j which still answers has given to someone else. */
const PATIENCE = 5 * 60_000;

/** Tries again for as long as the work only loses deadlocks, or times out behind a lock. */
export async function patiently<T>(work: () => Promise<T>): Promise<T> {
  const started = performance.now();
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!lostItsTurn(error) || performance.now() - started > PATIENCE) throw error;
      await sleep(Math.random() * 100);
    }
  }
}

export interface Turn<Row> {
  readonly transaction: Transaction;
  /** What the statement that took the lock returned. */
  readonly row: Row | undefined;
  /** When Neo4j may end the transaction, by `performance.now()`. */
  readonly until: number;
}

/** Begins a transaction with a statement that takes a lock. The caller must end it. */
export function takeTurn<Row>(
  connection: Connection,
  timeout: number,
  name: string,
  parameters: Parameters,
): Promise<Turn<Row>> {
  return patiently(async () => {
    const until = performance.now() + timeout;
    const transaction = connection.begin(timeout);
    try {
      const [row] = await rowsOf<Row>(transaction, name, parameters);
      return { transaction, row, until };
    } catch (error) {
      transaction.end();
      throw error;
    }
  });
}
