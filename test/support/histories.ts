import { openEngine, type Tenant } from "../../src/engine/index.js";
import { send, worldOf } from "../properties/claims/claim.js";
import { Dice } from "../properties/histories/dice.js";
import { explore, SEED } from "../properties/histories/explore.js";
import { START } from "../properties/histories/office.js";

/** Plays the model's random histories, and holds a property after each step that changed something. */
export function afterEachStep(usualHistories: number, property: (tenant: Tenant, dice: Dice) => unknown) {
  async function start() {
    const clock = { time: START, now: () => clock.time };
    const engine = await openEngine({ makeDefault: false });
    await engine.createTenant("office", { clock });
    const tenant = await engine.tenant("office");
    const run = {
      world: worldOf(tenant.snapshot()),
      async take(step) {
        if ("clock" in step) clock.time = Date.parse(step.clock);
        else if (!(await send(tenant, step)).ok) return;
        run.world = worldOf(tenant.snapshot());
        await property(tenant, new Dice(step.seed));
      },
      finish: () => engine.close(),
    };
    return run;
  }
  const histories = Number(process.env.LOCUM_HISTORIES ?? usualHistories);
  return explore({ seed: SEED, histories, start, shrinkingAttempts: 300 });
}
