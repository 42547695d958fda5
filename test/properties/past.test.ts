import { expect, test } from "vitest";
import { finish, type Snapshot } from "../../src/engine/index.js";
import { describeEachStore, engineFor, newTenantId } from "../support/stores.js";
import { mustEqual, recordsOf, send, worldOf } from "./claims/claim.js";
import { SETTINGS } from "./claims/decisions.js";
import { explore, HISTORIES, SEED, type Run } from "./histories/explore.js";
import { PERMISSIONS, START, USERS } from "./histories/office.js";
import { iso } from "./histories/terms.js";
import { turningPoints } from "./naive/world.js";

function answersOf(snapshot: Snapshot) {
  const [, setting] = SETTINGS;
  const check = (user: string, permission: string) => {
    const { allowed, via, onBehalfOf, misses } = snapshot.check({ user, permission, ...setting });
    return { allowed, onBehalfOf, misses, path: via && snapshot.livePath(via) };
  };
  return {
    records: recordsOf(snapshot.state),
    checks: USERS.map((user) => PERMISSIONS.map((permission) => check(user, permission))),
    whatCan: USERS.map((user) => snapshot.whatCan(user)),
    whoCan: PERMISSIONS.map((permission) => finish(snapshot.whoCan(permission, setting))),
  };
}

describeEachStore("the past", (store) => {
  test("is at each instant what was answered then", { timeout: 0 }, async () => {
    const engine = await engineFor({ store: store(), maxStaleness: 600_000 });
    let instants = 0;

    async function start(): Promise<Run> {
      const id = newTenantId();
      const clock = { time: START, now: () => clock.time };
      await engine.createTenant(id, { clock });
      const tenant = await engine.tenant(id);
      const recorded = new Map<number, object>();
      // The last answers of an instant are the ones that stand for it.
      const record = () => recorded.set(clock.time, answersOf(tenant.snapshot()));

      return {
        get world() {
          return worldOf(tenant.snapshot());
        },
        async take(step) {
          if (!("clock" in step)) return void (await send(tenant, step).then(record));
          const to = Date.parse(step.clock);
          // Nothing is written on the way, so these endings are stored only later.
          const edges = turningPoints(this.world.grants, clock.time).slice(1, 3);
          for (const instant of [...edges.flatMap((edge) => [edge - 1, edge]).filter((edge) => edge < to), to]) {
            clock.time = instant;
            record();
          }
        },
        async finish() {
          try {
            for (const [instant, answers] of recorded) {
              const { snapshot } = await tenant.history.asOf(instant);
              mustEqual("asOf is what was answered then", answersOf(snapshot), answers, () => `at ${iso(instant)}, it`);
              instants++;
            }
          } finally {
            await engine.removeTenant(id);
          }
        },
      };
    }

    const histories = Math.ceil(HISTORIES / (store().clock ? 5 : 50));
    await explore({ seed: SEED, histories, start, shrinkingAttempts: 60 });
    expect(instants).toBeGreaterThan(histories);
  });
});
