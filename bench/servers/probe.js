import { openLoop } from "../harness/load.js";
import { millisecondsOf, percentile } from "../harness/rounds.js";
import { askerOf, cursorOver, locumForms } from "./forms.js";

const CONNECTIONS = 64;

/**
 * Gives a way to do some work while these checks are asked on a fixed schedule. A check's time runs from when it was due.
 * One that is refused never got its answer, so it is slower than any other; a wrong answer ends the benchmark.
 */
export function probeOf(server, headers, checks, perSecond) {
  const asker = askerOf(server, locumForms(headers).evaluation, cursorOver(checks), CONNECTIONS);

  async function during(work) {
    const times = [];
    async function ask(due) {
      try {
        await asker.ask();
        times.push(performance.now() - due);
      } catch (error) {
        if (error.status !== 503) throw error;
        times.push(Infinity);
      }
    }
    const ms = await openLoop(perSecond, ask, () => millisecondsOf(work));
    const sorted = Float64Array.from(times).sort();
    const [p50, p99, longest] = [0.5, 0.99, 1].map((share) => percentile(sorted, share));
    return { ms, count: sorted.length, refused: times.filter((time) => time === Infinity).length, p50, p99, longest };
  }

  return { during, verify: asker.verify, close: asker.close };
}

export const PROBE_COLUMNS = ["While", "Seconds", "Checks", "Refused", "p50, ms", "p99, ms", "Longest, ms"];

export const probeRow = (what, { ms, count, refused, p50, p99, longest }) => [
  what,
  ms / 1000,
  count,
  refused,
  p50,
  p99,
  longest,
];
