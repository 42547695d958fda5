import { setTimeout as sleep } from "node:timers/promises";

/** Milliseconds after which something that should come soon is taken never to come, however slow the machine. */
export const PATIENCE = 120_000;

export async function soon(what, promise, patience = PATIENCE) {
  const never = Symbol();
  const outcome = await Promise.race([promise, sleep(patience, never, { ref: false })]);
  if (outcome === never) throw new Error(`Waited ${patience / 1000} seconds for ${what}.`);
  return outcome;
}

/** Asks again and again until the answer is truthy, and gives it. */
export async function until(what, ask, patience = PATIENCE) {
  let waiting = true;
  const asking = async () => {
    for (; waiting; await sleep(50)) {
      const answer = await ask();
      if (answer) return answer;
    }
  };
  return soon(what, asking(), patience).finally(() => (waiting = false));
}

/** Milliseconds that it took. */
export async function timed(promise) {
  const started = performance.now();
  await promise;
  return Math.round(performance.now() - started);
}
