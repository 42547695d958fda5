import { setImmediate } from "node:timers/promises";
import { checksOf, workloadOf } from "../workload/checks.js";

/** Asks the checks from `first` up to `last`. To count what is allowed keeps the calls from being optimised away. */
function ask(can, users, permissions, options, first, last) {
  let allowed = 0;
  for (let i = first; i < last; i++) if (can(users[i], permissions[i], options[i])) allowed++;
  return allowed;
}

async function askAwaiting(can, users, permissions, options, first, last) {
  let allowed = 0;
  for (let i = first; i < last; i++) if (await can(users[i], permissions[i], options[i])) allowed++;
  return allowed;
}

/** V8 interns the short strings that it parses, and compares those faster. So every engine's ids are parsed ones. */
function parsed(workload) {
  const { roles, users, chains } = workload;
  const copy = JSON.parse(JSON.stringify({ roles: [...roles], users: [...users], chains }));
  return { ...workload, roles: new Map(copy.roles), users: new Map(copy.users), chains: copy.chains };
}

/**
 * The `setUp` of an engine's worker. `open(workload, terms)` gives `{ can, awaits }`. Every check is verified once, and
 * under the clock so is the number allowed.
 */
export const timing = (open) => async (terms) => {
  const workload = parsed(workloadOf(terms));
  const checks = checksOf(workload, terms);
  const { can, awaits = false, more } = await open(workload, terms);
  const [users, permissions] = [checks.map(({ user }) => user), checks.map(({ permission }) => permission)];
  const options = checks.map(({ amount }) => (amount === null ? undefined : { resource: { attrs: { amount } } }));

  const allowedBefore = [0];
  for (const [i, check] of checks.entries()) {
    const answer = await can(users[i], permissions[i], options[i]);
    if (answer !== check.allowed) throw new Error(`The answer to ${JSON.stringify(check)} was ${answer}.`);
    allowedBefore.push(allowedBefore[i] + Number(answer));
  }

  let next = 0;
  /** Asks the next checks, so many or to the list's end, and says how many those were and how long they took. */
  async function askNext(most) {
    const [first, last] = [next, Math.min(next + most, checks.length)];
    const start = performance.now();
    const answer = (awaits ? askAwaiting : ask)(can, users, permissions, options, first, last);
    const allowed = awaits ? await answer : answer;
    const ms = performance.now() - start;
    if (allowed !== allowedBefore[last] - allowedBefore[first]) throw new Error("An answer changed under the clock.");
    next = last % checks.length;
    return { count: last - first, ms };
  }

  /** Nanoseconds a check. */
  async function time(seconds) {
    let [count, ms, stride] = [0, 0, 1];
    while (ms < seconds * 1000) {
      const step = await askNext(stride);
      count += step.count;
      ms += step.ms;
      if (step.ms < 5) stride = Math.min(2 * stride, checks.length);
      // Timers get their turn, as they would in an application.
      await setImmediate();
    }
    return (1e6 * ms) / count;
  }

  // What loading left behind would otherwise be collected during another engine's turn.
  globalThis.gc();
  return { time, ...more?.(askNext) };
};
