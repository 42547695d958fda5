/* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment -- The driver declares its options as classes, and takes plain objects. */
import neo4j, { type Driver, type Result, type Session } from "neo4j-driver";
import { LocumError } from "../../model/index.js";
import { Bookmarks } from "./bookmarks.js";
import { withDeadline } from "./deadline.js";
import { addressOf, explain, type Neo4jSettings } from "./failures.js";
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
const CONNECTING = 5_000;

/** The driver, with deadlines, with errors that a person can read, and without its retries, which can write twice. */
export class Connection {
  private readonly driver: Driver;
  private readonly bookmarks: Bookmarks;

  constructor(
    private readonly settings: Neo4jSettings,
    private readonly onStatement?: StatementListener,
  ) {
    this.bookmarks = new Bookmarks(settings);
    try {
      this.driver = neo4j.driver(settings.uri, neo4j.auth.basic(settings.username, settings.password), {
        disableLosslessIntegers: true,
        fetchSize: 10_000,
        connectionTimeout: CONNECTING,
        connectionAcquisitionTimeout: 2 * CONNECTING,
        telemetryDisabled: true,
      });
    } catch (cause) {
      const message = `"${addressOf(settings)}" is no Neo4j address. Write it like bolt://127.0.0.1:7687.`;
      throw new LocumError("UNAVAILABLE", message, { cause });
    }
  }

  /** Runs each statement in a transaction of its own, which may take so many milliseconds. */
  within(timeout: number): Runner {
    return {
      each: async (name, parameters, onRow) => {
        const session = this.session();
        try {
          const start = () => session.run(statement(name), parameters, { timeout });
          return await this.stream(name, parameters, timeout, start, onRow);
        } finally {
          abandon(session);
        }
      },
    };
  }

  /** Statements that are given without waiting are sent together, and run in order. */
  begin(timeout: number): Transaction {
    const session = this.session();
    const transaction = session.beginTransaction({ timeout });
    return {
      each: (name, parameters, onRow) =>
        this.stream(name, parameters, timeout, () => transaction.run(statement(name), parameters), onRow),
      commit: async () => {
        try {
          await this.guard(timeout, () => transaction.commit());
        } catch (cause) {
          if (!(cause instanceof LocumError) || cause.code !== "UNAVAILABLE") throw cause;
          throw new LocumError("OUTCOME_UNKNOWN", `The write may or may not have been stored. ${cause.message}`, {
            cause,
          });
        }
      },
      end: () => {
        abandon(session);
      },
    };
  }

  async close(): Promise<void> {
    await this.guard(1_000 - GRACE, () => this.driver.close()).catch(() => undefined);
  }

  /** Reads go to a cluster's leader too: a follower that lags would pass for a database that was restored. */
  private session(): Session {
    const { database } = this.settings;
    return this.driver.session({
      defaultAccessMode: "WRITE",
      bookmarkManager: this.bookmarks.manager,
      ...(database !== undefined && { database }),
    });
  }

  private stream(
    name: string,
    { tenant }: Parameters,
    timeout: number,
    start: () => Result,
    onRow?: (row: never) => void,
  ): Promise<Counters> {
    this.onStatement?.(name, tenant as string | undefined);
    return this.guard(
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

  private async guard<T>(timeout: number, work: (progress: () => void) => PromiseLike<T>): Promise<T> {
    const seconds = Math.round((timeout + GRACE) / 1000);
    const late = () =>
      new LocumError("UNAVAILABLE", `Neo4j at ${addressOf(this.settings)} did not answer within ${seconds} seconds.`);
    try {
      return await withDeadline(timeout + GRACE, late, work);
    } catch (error) {
      this.bookmarks.noteFailure(error);
      throw explain(error, this.settings);
    }
  }
}

/** Not awaited: on a frozen server it would never end. */
function abandon(session: Session): void {
  session.close().catch(() => undefined);
}
