import { setImmediate } from "node:timers/promises";
import type { Work } from "../model/index.js";

/** Milliseconds for which long work keeps the thread. */
const SLICE = 5;
/** Reading the clock costs as much as a small step. */
const STEPS_PER_READING = 4;

/** Runs work a slice at a time, and lets requests in between. Work that fits in one slice never waits. */
export async function inSlices<Result>(work: Work<Result>, pause: () => Promise<void> = setImmediate): Promise<Result> {
  let pauseAt = performance.now() + SLICE;
  for (let steps = 1; ; steps++) {
    const step = work.next();
    if (step.done) return step.value;
    if (steps % STEPS_PER_READING !== 0 || performance.now() < pauseAt) continue;
    await pause();
    pauseAt = performance.now() + SLICE;
  }
}

let lastInLine = Promise.resolve();

/** For what readers ask. However many of them wait, they take one slice between them, and so crowd out no write. */
export function inTurns<Result>(work: Work<Result>): Promise<Result> {
  return inSlices(work, () => (lastInLine = lastInLine.then(() => setImmediate())));
}
