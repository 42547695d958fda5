import { progress } from "../harness/report.js";
import { figures, inRounds } from "../harness/rounds.js";

export const COLUMNS = ["Server", "Checks a second", "CPU µs a check"];

/** So many that a peer with a cache does not come to their end. */
export const checkCount = ({ quick }) => (quick ? 20_000 : 400_000);

/** Verifies and warms up each of the named askers, and gives the work of timing them by turns. */
export async function prepare(askers, { quick, rounds, seconds }) {
  progress(`Verifying and warming up: ${Object.keys(askers).join("; ")}`);
  for (const asker of Object.values(askers)) {
    await asker.verify(quick ? 200 : 1000);
    await asker.time(6 * seconds);
  }
  return async () => {
    const results = await inRounds(rounds, askers, (asker) => asker.time(2 * seconds));
    await Promise.all(Object.values(askers).map((asker) => asker.close()));
    const columns = ([name, each]) => [name, { rate: figures(each, "perSecond"), cpu: figures(each, "cpu") }];
    return Object.fromEntries(Object.entries(results).map(columns));
  };
}
