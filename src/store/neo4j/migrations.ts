import { newerFormat } from "../event.js";
import { rowsOf, type Connection } from "./connection.js";
import { statementsIn } from "./statements.js";
import { patiently, takeTurn } from "./turns.js";

const MIGRATING = 10 * 60_000;

interface Version {
  /** The number of the last migration that has run. */
  readonly migration: number;
  readonly format: number;
}

const numberOf = (name: string) => Number.parseInt(name.slice("migrations/".length), 10);

/** Runs the migrations that the database lacks. Each can run twice, so one that was cut short simply starts again. */
export async function migrate(connection: Connection, format: number): Promise<void> {
  const [first, ...migrations] = statementsIn("migrations");
  const latest = Math.max(...migrations.map(numberOf));
  const isCurrent = (version: Version | undefined) => {
    if (version && version.format > format) throw newerFormat(version.format, format);
    return version !== undefined && version.migration >= latest && version.format === format;
  };

  const [seen] = await patiently(() => rowsOf<Version>(connection.within(10_000), "read/version"));
  if (isCurrent(seen)) return;

  // A schema cannot change in a transaction that writes data, so the lock is held in one and these run beside it.
  const run = (name: string) => patiently(() => connection.within(MIGRATING).each(name, {}));
  // The first makes the lock possible.
  if (first) await run(first);
  const { transaction, row } = await takeTurn<Version>(connection, MIGRATING, "write/lock-version", {});
  try {
    if (isCurrent(row)) return;
    const done = row?.migration ?? 0;
    for (const name of migrations) if (numberOf(name) > done) await run(name);
    await run("read/await-indexes");
    await transaction.each("write/version", { migration: BigInt(Math.max(done, latest)), format: BigInt(format) });
    await transaction.commit();
  } finally {
    transaction.end();
  }
}
