import assert from "node:assert/strict";
import { openLocum } from "../../dist/index.js";
import { pick, randomOf } from "../workload/random.js";
import { lendChains, LENDER, made, policyOf, SPARE } from "../workload/tenant.js";
import { timing } from "./timing.js";

const CHECKS_A_WRITE = 99;

/** On the memory store. */
export async function openTenant(workload) {
  const locum = await openLocum({ policy: policyOf(workload) });
  await lendChains(locum, workload);
  return locum;
}

/** Lends the spare role to the end of some chain and takes it back, by turns, and calls `after` after each write. */
async function amongWrites(locum, { chains }, random, seconds, after) {
  const lender = locum.as(LENDER);
  const start = performance.now();
  let writes = 0;
  for (; performance.now() < start + seconds * 1000; writes += 2) {
    const user = pick(random, chains).people.at(-1);
    const { created } = made(await lender.delegate({ to: [{ user }], roles: [SPARE] }));
    await after(user, true);
    made(await lender.revoke({ id: created[0].id }));
    await after(user, false);
  }
  return { writes, ms: performance.now() - start };
}

export const setUp = timing(async (workload, { seed }) => {
  const locum = await openTenant(workload);
  const random = randomOf(seed + 2);
  const more = (askNext) => ({
    async firstAfterWrite(seconds) {
      let ms = 0;
      const { writes } = await amongWrites(locum, workload, random, seconds, (user, expected) => {
        const start = performance.now();
        const allowed = locum.can(user, SPARE);
        ms += performance.now() - start;
        assert.equal(allowed, expected);
      });
      return (1e6 * ms) / writes;
    },
    async amongWrites(seconds) {
      const checks = { count: 0, ms: 0 };
      const all = await amongWrites(locum, workload, random, seconds, async () => {
        const { count, ms } = await askNext(CHECKS_A_WRITE);
        checks.count += count;
        checks.ms += ms;
      });
      return {
        checksAlone: (1e6 * checks.ms) / checks.count,
        withWrites: (1e6 * all.ms) / (checks.count + all.writes),
      };
    },
  });
  return { can: locum.can, more };
});
