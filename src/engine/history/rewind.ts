import { setImmediate } from "node:timers/promises";
import { Draft, each, LocumError, type Change, type State, type Work } from "../../model/index.js";
import { prunedMeanwhile, type Annals } from "../../store/index.js";
import type { Revision } from "../revision.js";
import { inTurns } from "../slices.js";

const EVENTS_PER_READ = 200;
/** Changes that are gathered before they are undone. */
const GATHERED = 2_000;

function undo(draft: Draft, changes: readonly Change[]): Work {
  return each(changes, ({ table, key, before }) => {
    if (table !== "receipts") draft.restore(table, key, before);
  });
}

/**
 * The state of an earlier revision, from that of a later one. Events are read a part at a time and then let go, and the
 * result shares with its start all that did not change between them.
 */
export async function rewind(annals: Annals, state: State, from: Revision, to: Revision): Promise<State> {
  const draft = new Draft(state);
  const gathered: Change[] = [];
  for (let top = from.revision; top > to.revision; top -= EVENTS_PER_READ) {
    const revisions = Array.from({ length: Math.min(EVENTS_PER_READ, top - to.revision) }, (_, i) => top - i);
    const entries = await annals.of(revisions);
    if (top === from.revision && entries[0]?.token !== from.token) {
      throw new LocumError("UNAVAILABLE", "The tenant's log has changed under this server. Ask again.");
    }
    for (const entry of entries) {
      if (!entry) throw prunedMeanwhile();
      for await (const part of entry.changes()) {
        if (gathered.push(...part) < GATHERED) continue;
        await inTurns(undo(draft, gathered.splice(0)));
        // A store in memory never waits, and each slice may have been too short to.
        await setImmediate();
      }
    }
  }
  await inTurns(undo(draft, gathered));
  return draft.finish();
}
