import { COMMAND_NAMES, type Change } from "../../model/index.js";
import type { Amendment, Annals, Entry, Oldest, Search } from "../annals.js";
import { rowsOf, type Connection, type Runner } from "./connection.js";
import { chunkId, readChunks, readEntries, readInstants } from "./entries.js";
import { chunksOfText, chunkWrites, nameOfEvent } from "./event-writes.js";
import { PORTION, send, type Write } from "./pipeline.js";
import { takeTurn } from "./turns.js";

/** Milliseconds. */
const READING = 30_000;
const PRUNING = 30_000;
const AMENDING = 5 * 60_000;
/** The most that one transaction deletes. An event holds up to two chunks itself. */
const DELETED = { events: 250n, links: BigInt(PORTION), chunks: 16n };

/** The statement that starts from the index which narrows a search most. */
function statementFor({ touching, command, refused }: Search): [name: string, parameters: object] {
  if (touching)
    return [touching.kind === "grant" ? "read/events-of-grant" : "read/events-of-user", { id: touching.id }];
  if (command === undefined && refused !== true) return ["read/events-between", {}];
  const outcomes = refused === undefined ? [false, true] : [refused];
  // Text that is no command could pass for the name of a refused one.
  const commands = command === undefined ? COMMAND_NAMES : [command].filter((text) => /^\w{1,100}$/.test(text));
  return ["read/events-named", { names: commands.flatMap((each) => outcomes.map((is) => nameOfEvent(each, is))) }];
}

function* inputWrites(position: number, input: unknown, former: number): Generator<Write> {
  const ids = Array.from({ length: former }, (_, index) => chunkId(position, "input", index));
  yield { file: "delete-chunks", parameters: { ids }, weight: 1 };
  const [first, inputChunks] = yield* chunkWrites(position, "input", chunksOfText(JSON.stringify(input ?? null)));
  const properties = { input: first, inputChunks };
  yield { file: "amend-event", parameters: { position: BigInt(position), properties }, weight: 1 };
}

async function amendEvent(runner: Runner, tenant: string, entry: Entry, amendment: Amendment): Promise<void> {
  const { position, command, refused } = entry;
  const set = (properties: object) =>
    runner.each("write/amend-event", { tenant, position: BigInt(position), properties });

  const text = await entry.input();
  const exchange = amendment.exchange(command, { input: JSON.parse(text), refusals: refused?.refusals ?? [] });
  if (exchange) {
    await send(runner, tenant, inputWrites(position, exchange.input, [...chunksOfText(text)].length));
    if (refused) await set({ refusals: JSON.stringify(exchange.refusals) });
  }
  if (refused) return;

  let index = 0;
  for await (const chunk of readChunks(runner, tenant, position, "changes")) {
    const changes = amendment.changes(JSON.parse(chunk) as Change[]);
    if (changes && index === 0) await set({ changes: JSON.stringify(changes) });
    else if (changes) {
      const id = chunkId(position, "changes", index);
      await runner.each("write/amend-chunk", { tenant, id, text: JSON.stringify(changes) });
    }
    index++;
  }
}

export function annalsOf(connection: Connection, tenant: string): Annals {
  const reader = connection.within(READING);

  /** Under the tenant's lock, since deleting TOUCHED locks the same nodes as a write. Undefined if the tenant is gone. */
  async function locked<T>(timeout: number, work: (runner: Runner) => Promise<T>): Promise<T | undefined> {
    const { transaction, row } = await takeTurn(connection, timeout, "write/lock", { tenant });
    try {
      if (!row) return undefined;
      const result = await work(transaction);
      await transaction.commit();
      return result;
    } finally {
      transaction.end();
    }
  }

  return {
    oldest: async () => (await rowsOf<Oldest>(reader, "read/oldest-event", { tenant }))[0],

    async find(search) {
      const { first, last, limit, command = null, refused = null, aboutGrants = false } = search;
      const [name, own] = statementFor(search);
      const range = { first: BigInt(first), last: BigInt(last), limit: BigInt(limit) };
      const parameters = { tenant, ...range, command, refused, aboutGrants, ...own };
      return (await rowsOf<{ position: number }>(reader, name, parameters)).map(({ position }) => position);
    },

    instants: (positions) => readInstants(reader, tenant, positions),
    at: (positions) => readEntries(reader, tenant, "position", positions),
    of: (revisions) => readEntries(reader, tenant, "revision", revisions),

    amend: (positions, amendment) =>
      locked(AMENDING, async (runner) => {
        for (const entry of await readEntries(runner, tenant, "position", positions)) {
          if (entry) await amendEvent(runner, tenant, entry, amendment);
        }
      }),

    finishErasure: (position) =>
      locked(PRUNING, async (runner) => {
        await runner.each("write/amend-event", { tenant, position: BigInt(position), properties: { finished: true } });
      }),

    async prune({ position, token }) {
      const more = await locked(PRUNING, async (runner) => {
        // The tenant may have been made again, or restored, since that event was chosen.
        const kept = await rowsOf(runner, "read/event-at", { tenant, position: BigInt(position), token });
        if (kept.length === 0) return false;
        const deleted = await runner.each("write/delete-pruned", { tenant, ...DELETED });
        const parameters = { tenant, before: BigInt(position), events: DELETED.events };
        const [row] = await rowsOf<{ pruned: number }>(runner, "write/prune-events", parameters);
        return Boolean(row?.pruned) || Boolean(deleted.nodesDeleted) || Boolean(deleted.relationshipsDeleted);
      });
      return more ?? false;
    },
  };
}
