import { setImmediate } from "node:timers/promises";
import { LIVE_TABLES, type State } from "../../model/index.js";
import { FORMAT, type Head } from "../../store/index.js";
import type { Replica } from "../replica.js";
import { mustBeRunning, type Surroundings } from "../surroundings.js";
import { eventLines } from "./event-lines.js";
import { FileWriter, VERSION } from "./file.js";
import type { Header, Line } from "./lines.js";
import { Since } from "./since.js";

const LOOKING = 15_000;

function* recordLines(state: State): Generator<Line> {
  for (const table of LIVE_TABLES) for (const record of state[table].all()) yield { table, record } as Line;
}

/** In groups, since waiting for each line would take longer than writing it. */
async function* linesOf(around: Surroundings, id: string, head: Head, state: State) {
  const { revision, token, position, at } = head;
  yield [{ locumBackup: VERSION, format: FORMAT, tenant: id, revision, token, position, at } satisfies Header];
  yield recordLines(state);

  const since = new Since(around, id, head);
  for await (const page of around.store.source(id).archive()) {
    await since.catchUp();
    yield since.linesOf(page);
  }
  yield* eventLines(around.store, id, head);
  // To the reads above, a tenant that was removed meanwhile only looks small.
  await since.catchUp();
}

/** A tenant as it stands at the first read, in pieces of a file. It holds no lock while its reader dawdles. */
export async function* backUp(around: Surroundings, replica: Replica): AsyncGenerator<Buffer, void> {
  const lock = await replica.lock(LOOKING);
  const { state } = replica;
  lock.release();

  const file = new FileWriter();
  for await (const lines of linesOf(around, replica.id, lock.head, state)) {
    for (const line of lines) {
      if (!file.add(line)) continue;
      yield file.take();
      await setImmediate();
      mustBeRunning(around);
    }
  }
  yield file.take();
  yield file.end();
}
