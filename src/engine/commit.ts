import { setTimeout as sleep } from "node:timers/promises";
import { each, LocumError, same, type Instant, type Work } from "../model/index.js";
import type { Event, Lock } from "../store/index.js";
import { planBatch, type Job, type Plan } from "./plan.js";
import type { Replica } from "./replica.js";
import { inSlices } from "./slices.js";
import { hasCode } from "./surroundings.js";

/**
 * Milliseconds for which the lock is asked. It is what a server that freezes while holding it costs the others, so it
 * is short unless the batch is large. Each rate is at least twice what Neo4j takes on a small, busy machine.
 */
const ALLOWANCE = { least: 15_000, reserve: 5_000, perCharacter: 0.02, perChange: 2, perListed: 0.2 };
const ATTEMPTS = 5;
/** Milliseconds to wait before each try at finding out what became of a commit. */
const INQUIRIES = [0, 250, 1_000, 2_000];

function* timeToStore({ events }: Plan): Work<number> {
  let time = ALLOWANCE.reserve;
  for (const { changes } of events) {
    yield* each(changes, ({ before, after }) => {
      time += ALLOWANCE.perChange;
      for (const value of Object.values(after ?? before ?? {})) {
        if (Array.isArray(value)) time += value.length * ALLOWANCE.perListed;
      }
    });
  }
  return time;
}

/** Whether a commit whose reply was lost took place. Once the lock can be had, that transaction is over, either way. */
async function landed(replica: Replica, last: Event, unknown: LocumError): Promise<boolean> {
  for (const pause of INQUIRIES) {
    await sleep(pause);
    const started = performance.now();
    try {
      const lock = await replica.lock(ALLOWANCE.least);
      return await lock.holds(last.position, last.token).finally(() => {
        lock.release();
      });
    } catch (error) {
      if (!hasCode(error, "UNAVAILABLE") || performance.now() - started > ALLOWANCE.reserve) break;
    }
  }
  throw unknown;
}

interface Drawn {
  readonly plan: Plan;
  readonly at: Instant;
}

/** Undefined if the lock ran out first, as it can on a busy server, since planning gives way to checks. */
async function draw(replica: Replica, jobs: readonly Job[], lock: Lock): Promise<Drawn | undefined> {
  const at = replica.clock.now();
  try {
    return { plan: await planBatch(jobs, lock, replica.state, at), at };
  } catch (error) {
    if (hasCode(error, "UNAVAILABLE") && lock.remaining() <= 0 && replica.isFresh(performance.now())) return undefined;
    throw error;
  }
}

/** Runs a batch under the tenant's lock, and stores it. If it throws anything but OUTCOME_UNKNOWN, nothing was stored. */
export async function commitBatch(replica: Replica, jobs: readonly Job[]): Promise<Drawn> {
  let allowance = jobs.reduce((sum, { size }) => sum + size * ALLOWANCE.perCharacter, ALLOWANCE.least);
  /** A plan that only lacked time. It is good for as long as nothing is logged. */
  let waiting: Drawn | undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const lock = await replica.lock(allowance);
    try {
      const lockedAt = performance.now();
      const spent = () => performance.now() - lockedAt;
      const drawn = waiting && same(waiting.plan.from, lock.head) ? waiting : await draw(replica, jobs, lock);
      waiting = undefined;
      if (!drawn) {
        allowance = 4 * spent();
        continue;
      }
      const { plan, at } = drawn;
      const last = plan.events.at(-1);
      if (!last) return { plan, at };

      // How far a revocation cascades is known only now, and a transaction's timeout cannot be extended.
      const needed = await inSlices(timeToStore(plan));
      if (lock.remaining() < needed) {
        allowance = 2 * Math.max(allowance, needed + spent());
        waiting = drawn;
        continue;
      }

      replica.committing = plan;
      const committingAt = performance.now();
      try {
        await lock.commit(plan.events, plan.state);
        replica.confirm(committingAt);
        return { plan, at };
      } catch (error) {
        // On a machine slower than the estimate, a large revocation must still get through in the end.
        const outgrown = needed > 2 * ALLOWANCE.reserve && lock.remaining() <= 0;
        if (outgrown) allowance *= 2;
        if (hasCode(error, "OUTCOME_UNKNOWN")) {
          if (await landed(replica, last, error)) return { plan, at };
        } else if (!outgrown || !hasCode(error, "UNAVAILABLE")) throw error;
      }
    } finally {
      replica.committing = undefined;
      lock.release();
    }
  }
  throw new LocumError(
    "UNAVAILABLE",
    `The write was tried ${ATTEMPTS} times and was not stored. It is safe to send it again.`,
  );
}
