import { RACES } from "../races.js";
import { LANES } from "../trial.js";

export async function races(trial, sizes) {
  const kinds = Object.keys(RACES);
  let left = sizes.races;
  const lanes = Array.from({ length: LANES }, () => trial.newLane());
  trial.keepChecking();
  await Promise.all(
    lanes.map(async (lane) => {
      while (left > 0) {
        const kind = kinds[left-- % kinds.length];
        // One in which someone was told no outcome is judged too, but does not count.
        while (!(await RACES[kind](lane))) await lane.clear();
        await lane.clear();
        trial.count(`${kind} races`);
      }
    }),
  );
  return trial.verdict();
}
