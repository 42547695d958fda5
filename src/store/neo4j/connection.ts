/* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment -- The driver declares its options as classes, and takes plain objects. */
import type { Result } from "neo4j-driver";
import { LocumError } from "../../model/index.js";
import { Bookmarks } from "./bookmarks.js";
import { withDeadline } from "./deadline.js";
import { addressOf, explain, isSilence, type Neo4jSettings } from "./failures.js";
import { Pool, type Lease } from "./pool.js";
import { statement } from "./statements.js";

export type Parameters = Readonly<Record<string, unknown>>;
export type Counters = Readonly<Record<string, number>>;
/** Told of each statement that is run: its file's name within cypher/, and its tenant if it has one. */
export type StatementListener = (name: string, tenant: string | undefined) => void;

/** Runs the statements of cypher/, by name. */
export interface Runner {
  /** Hands over each row as it comes. Each caller knows the columns of its own statement. */
  each(name: string, parameters: Parameters, onRow?: (row: never) => void): Promise<Counters>;
}

export interface Transaction extends Runner {
  commit(): Promise<void>;
  /** Rolls back whatever is not committed. */
  end(): void;
}

export async function rowsOf<Row>(runner: Runner, name: string, parameters: Parameters = {}): Promise<Row[]> {
  const rows: Row[] = [];
  await runner.each(name, parameters, (row: Row) => rows.push(row));
  return rows;
}

/** How much longer than Neo4j's own timeout we wait, as it looks for overdue transactions only every two seconds. */
const GRACE = 4_000;
const CLOSING = 1_000;

/** These keep checks answerable, so they never wait for a connection behind traversals or writers who wait for a lock. */
const FOLLOWING = new Set(["read/heads", "read/log", "read/chunks", "read/due-tenants"]);

/** The driver, with deadlines, with errors that a person can read, and without its retries, which can write twice. */
export class Connection {
  private readonly pools: Readonly<Record<"following" | "work", Pool>>;
  private readonly bookmarks: Bookmarks;

  constructor(
    private readonly settings: Neo4jSettings,
    private readonly onStatement?: StatementListener,
  ) {
    this.bookmarks = new Bookmarks(settings);
    this.pools = { following: new Pool(settings), work: new Pool(settings) };
  }

  /** Runs each statement in a transaction of its own, which may take so many milliseconds. */
  within(timeout: number): Runner {
    return {
      each: async (name, parameters, onRow) => {
        const lease = this.lease(FOLLOWING.has(name) ? this.pools.following : this.pools.work);
        try {
          const start = () => lease.session.run(statement(name), parameters, { timeout });
          return await this.stream(lease, name, parameters, timeout, start, onRow);
        } finally {
          lease.end();
        }
      },
    };
  }

  /** Statements that are given without waiting are sent together, and run in order. */
  begin(timeout: number): Transaction {
    const lease = this.lease(this.pools.work);
    const transaction = lease.session.beginTransaction({ timeout });
    return {
      each: (name, parameters, onRow) =>
        this.stream(lease, name, parameters, timeout, () => transaction.run(statement(name), parameters), onRow),
      commit: async () => {
        try {
          await this.guard(lease, timeout, () => transaction.commit());
        } catch (cause) {
          if (!(cause instanceof LocumError) || cause.code !== "UNAVAILABLE") throw cause;
          throw new LocumError("OUTCOME_UNKNOWN", `The write may or may not have been stored. ${cause.message}`, {
            cause,
          });
        }
      },
      end: () => {
        lease.end();
      },
    };
  }

  async close(): Promise<void> {
    const closeAll = () => Promise.all(Object.values(this.pools).map((pool) => pool.close()));
    await withDeadline(CLOSING, () => new Error("Neo4j is silent."), closeAll).catch(() => undefined);
  }

  /** Reads go to a cluster's leader too: a follower that lags would pass for a database that was restored. */
  private lease(pool: Pool): Lease {
    const { database } = this.settings;
    return pool.lease({
      defaultAccessMode: "WRITE",
      bookmarkManager: this.bookmarks.manager,
      ...(database !== undefined && { database }),
    });
  }

  private stream(
    lease: Lease,
    name: string,
    { tenant }: Parameters,
    timeout: number,
    start: () => Result,
    onRow?: (row: never) => void,
  ): Promise<Counters> {
    this.onStatement?.(name, tenant as string | undefined);
    return this.guard(
      lease,
      timeout,
      (progress) =>
        new Promise((resolve, reject: (error: Error) => void) => {
          start().subscribe({
            onNext: (record) => {
              progress();
              try {
                onRow?.(record.toObject() as never);
              } catch (error) {
                reject(error as Error);
              }
            },
            onCompleted: (summary) => {
              resolve(summary.counters.updates());
            },
            onError: reject,
          });
        }),
    );
  }

  private async guard<T>(lease: Lease, timeout: number, work: (progress: () => void) => PromiseLike<T>): Promise<T> {
    const seconds = Math.round((timeout + GRACE) / 1000);
    const late = () =>
      new LocumError("UNAVAILABLE", `Neo4j at ${addressOf(this.settings)} did not answer within ${seconds} seconds.`);
    try {
      return await withDeadline(timeout + GRACE, late, work);
    } catch (error) {
      this.bookmarks.noteFailure(error);
      // What silences one connection, such as a failover or a firewall, silences all, and each would cost a deadline.
      if (isSilence(error) && !lease.isOld()) for (const pool of Object.values(this.pools)) pool.renew();
      throw explain(error, this.settings);
    }
  }
}
