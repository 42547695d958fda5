import { LocumError, type Change, type Instant, type Refusal } from "../../model/index.js";
import { prunedMeanwhile, type Entry } from "../annals.js";
import { rowsOf, type Runner } from "./connection.js";

/** Characters of input, and of changes, that come with an entry. */
const SHORT = 8_192;

export type Part = "input" | "changes";

interface EntryRow extends Pick<Entry, "format" | "position" | "revision" | "token" | "at" | "command"> {
  readonly actor: string | null;
  readonly actedAs: string | null;
  readonly actingFor: string | null;
  readonly key: string | null;
  readonly refusals: string | null;
  readonly refusalCount: number | null;
  readonly inputChunks: number;
  readonly changeChunks: number;
  /** Null if it is not short. */
  readonly input: string | null;
  readonly changes: string | null;
}

export const chunkId = (position: number, part: Part, index: number) => `${position}/${part}/${index}`;

export async function readInstants(runner: Runner, tenant: string, positions: readonly number[]) {
  const rows = await rowsOf<{ position: number; at: Instant }>(runner, "read/event-instants", {
    tenant,
    positions: positions.map(BigInt),
  });
  const instants = new Map(rows.map(({ position, at }) => [position, at]));
  return positions.map((position) => instants.get(position));
}

/** The chunks of one part of an event, one statement each. */
export async function* readChunks(runner: Runner, tenant: string, position: number, part: Part) {
  const parameters = { tenant, position: BigInt(position), part };
  const [first] = await rowsOf<{ text: string; chunks: number }>(runner, "read/event-text", parameters);
  if (!first) throw prunedMeanwhile();
  yield first.text;
  for (let index = 1; index < first.chunks; index++) {
    const ids = [chunkId(position, part, index)];
    const [chunk] = await rowsOf<{ text: string }>(runner, "read/chunks", { tenant, ids });
    if (chunk) yield chunk.text;
    else if ((await readInstants(runner, tenant, [position]))[0] === undefined) throw prunedMeanwhile();
    else throw new LocumError("UNAVAILABLE", "An event was being written while it was read. Ask again.");
  }
}

function entryOf(runner: Runner, tenant: string, row: EntryRow): Entry {
  const { actingFor, refusals, refusalCount, inputChunks, changeChunks, input, changes, ...facts } = row;
  return {
    ...facts,
    ...(actingFor !== null && { actingFor }),
    refused: refusals === null ? null : { refusals: JSON.parse(refusals) as Refusal[], count: refusalCount ?? 0 },
    parts: changes === null ? changeChunks : 0,
    async input() {
      if (input !== null) return input;
      let text = "";
      for await (const chunk of readChunks(runner, tenant, row.position, "input")) text += chunk;
      return text;
    },
    async *changes() {
      const texts = changes === null ? readChunks(runner, tenant, row.position, "changes") : [changes];
      for await (const text of texts) yield JSON.parse(text) as Change[];
    },
  };
}

export async function readEntries(
  runner: Runner,
  tenant: string,
  by: "position" | "revision",
  numbers: readonly number[],
): Promise<(Entry | undefined)[]> {
  const found = new Map<number | null, Entry>();
  await runner.each(
    by === "position" ? "read/entries-at" : "read/entries-of",
    { tenant, numbers: numbers.map(BigInt), short: SHORT },
    ({ row }: { row: EntryRow }) => found.set(row[by], entryOf(runner, tenant, row)),
  );
  return numbers.map((number) => found.get(number));
}
