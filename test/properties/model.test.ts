import { expect, test } from "vitest";
import { CheckedRun } from "./checked-run.js";
import { explore, HISTORIES, SEED, USUAL_HISTORIES } from "./histories/explore.js";
import { Tally } from "./tally.js";

/** A change to the model changes what the same seed leads to, so a few more histories may be needed to reach all. */
const SPARE_HISTORIES = 150;

test(`every property holds after each step of ${HISTORIES} random histories`, { timeout: 0 }, async () => {
  const tally = new Tally();
  const mustReachAll = HISTORIES >= USUAL_HISTORIES;
  await explore({
    seed: SEED,
    histories: HISTORIES + SPARE_HISTORIES,
    enough: (played) => played >= HISTORIES && (!mustReachAll || tally.neverReached().length === 0),
    start: (counting) => CheckedRun.start(counting ? tally : new Tally()),
    shrinkingAttempts: 1_500,
  });
  if (process.env.LOCUM_HISTORIES) console.log(`${tally}`);
  if (mustReachAll) expect(tally.neverReached(), `${tally}`).toEqual([]);
});
