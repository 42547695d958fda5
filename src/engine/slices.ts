import { setImmediate } from "node:timers/promises";
import type { Work } from "../model/index.js";

/** Milliseconds for which long work keeps the thread. */
const SLICE = 5;
/** Reading the clock costs as much as a small step. */
const STEPS_PER_READING = 8;

/** Runs work a slice at a time, and lets requests in between. Work that fits in one slice never waits. */
export async function inSlices<Result>(work: Work<Result>): Promise<Result> {
  let pauseAt = performance.now() + SLICE;
  for (let steps = 1; ; steps++) {
    const step = work.next();
    if (step.done) return step.value;
    if (steps % STEPS_PER_READING !== 0 || performance.now() < pauseAt) continue;
    await setImmediate();
    pauseAt = performance.now() + SLICE;
  }
}
