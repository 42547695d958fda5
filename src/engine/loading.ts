import { applyChanges, LocumError, type State } from "../model/index.js";
import type { Head, Log } from "../store/index.js";
import type { Revision } from "./revision.js";
import { inSlices } from "./slices.js";
import { checkFormat, noSuchTenant, type Surroundings } from "./surroundings.js";
import type { Reading } from "./tenant-clock.js";

const ATTEMPTS = 3;
const LOOKING = 15_000;

/** A tenant as it stood at its head. */
export interface Loaded extends Reading {
  readonly head: Head;
  readonly state: State;
}

/** The head at a moment when no commit is half applied. */
export async function steadyHead(around: Surroundings, id: string): Promise<Reading & { head: Head }> {
  const askedAt = performance.now();
  const lock = await around.store.lock(id, LOOKING);
  if (!lock) throw noSuchTenant(id);
  lock.release();
  checkFormat(around, lock.head);
  return { head: lock.head, now: lock.now, askedAt };
}

async function replay(log: Log, start: State, from: Revision, to: Revision): Promise<State | undefined> {
  let [state, reached] = [start, from];
  while (reached.revision < to.revision) {
    const steps = await log.stepsAfter(reached.revision, reached.token, to.revision);
    if (steps.length === 0) return undefined;
    for (const step of steps) [state, reached] = [await inSlices(applyChanges(state, step.changes)), step];
  }
  return reached.token === to.token ? state : undefined;
}

/**
 * Loads without holding up writers. What they change meanwhile is put right from the log, which has each such record
 * whole, however it was seen.
 */
export async function loadTenant(around: Surroundings, id: string): Promise<Loaded> {
  const { store } = around;
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const before = await steadyHead(around, id);
    const seen = await store.load(id).catch((error: unknown) => {
      // A record that is read while it is being written may lack a part.
      if (error instanceof LocumError || attempt === ATTEMPTS) throw error;
    });
    const after = await steadyHead(around, id);
    const state = seen && (await replay(store.log(id), seen, before.head, after.head));
    if (state) return { ...after, state };
  }
  throw new LocumError("UNAVAILABLE", `The history of tenant "${id}" kept changing while it was loaded.`);
}
