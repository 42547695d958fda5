import { openEngine, type Engine, type Outcome, type Tenant } from "../../src/engine/index.js";
import { faultsOfAmending, leftAfterOffboarding, staleRequests } from "./claims/asking.js";
import { gistOf, mustBeNone, mustEqual, recordsOf, send, worldOf } from "./claims/claim.js";
import { candidatesAgree, decisionsAgree, reachAgrees, settingsFor } from "./claims/decisions.js";
import { gainsByAdministering, gainsByRevoking, isRevoking } from "./claims/no-gain.js";
import { strayRefusals } from "./claims/refusals.js";
import { exportAppliesBack, isAtRest } from "./claims/rest.js";
import { brokenTerms } from "./claims/terms.js";
import { Ledger, unsupportedUses } from "./claims/uses.js";
import { Dice } from "./histories/dice.js";
import type { Played, Run } from "./histories/explore.js";
import { START } from "./histories/office.js";
import type { Write } from "./histories/terms.js";
import { breaches } from "./naive/constraints.js";
import { unsupported } from "./naive/support.js";
import { delegations, find, idsOf, lastUntil, type World } from "./naive/world.js";
import { schemeOf, type Tally } from "./tally.js";

/** A history in a tenant in memory, with every property held after every step. */
export class CheckedRun implements Run {
  world: World;
  private readonly ended = new Set<string>();
  private readonly ledger = new Ledger();

  private constructor(
    private readonly engine: Engine,
    private readonly tenant: Tenant,
    private readonly clock: { time: number },
    private readonly tally: Tally,
  ) {
    this.world = worldOf(tenant.snapshot());
  }

  static async start(tally: Tally) {
    const clock = { time: START, now: () => clock.time };
    const engine = await openEngine({ makeDefault: false });
    await engine.createTenant("office", { clock });
    return new CheckedRun(engine, await engine.tenant("office"), clock, tally);
  }

  async take(step: Played) {
    // A step is asked the same questions however the history is shrunk.
    const dice = new Dice(step.seed);
    if ("clock" in step) await this.moveClock(Date.parse(step.clock), dice);
    else await this.write(step, dice);
    this.tally.count(
      "steps by deepest delegation",
      `${Math.max(0, ...delegations(this.world).map(({ depth }) => depth))}`,
    );
  }

  finish() {
    return this.engine.close();
  }

  private async moveClock(to: number, dice: Dice) {
    const { tenant, tally } = this;
    const before = tenant.snapshot();
    this.clock.time = to;
    const foreseen = recordsOf(tenant.snapshot().state);
    // The graph answers only once all that fell due is stored.
    const grants = await tenant.graph(tenant.snapshot()).grants(idsOf(this.world.grants));
    mustEqual("time stores what readers saw", recordsOf(tenant.snapshot().state), foreseen, () => "the state");
    for (const grant of grants.filter((each) => each!.endReason === "EXPIRED")) {
      mustEqual("a grant expires at its instant", grant!.endedAt, lastUntil(grant!), () => `the end of ${grant!.id}`);
    }
    await this.holdEverything(grants.filter((grant) => grant!.state === "ENDED") as never, dice);
    decisionsAgree(before, this.world, settingsFor(this.world, dice));
    tally.count("steps", "clock");
  }

  private async write(step: Write, dice: Dice) {
    const { tenant, world: was } = this;
    const before = tenant.snapshot();
    const stored = () => `${tenant.snapshot().revision} ${JSON.stringify(recordsOf(tenant.snapshot().state))}`;
    const untouched = stored();

    if (step.name === "delegate" && dice.chance(0.34)) await candidatesAgree(tenant, was, step);
    const rehearsed = await send(tenant, step, true);
    mustEqual("a dry run changes nothing", stored(), untouched);
    const outcome = await send(tenant, step);
    mustEqual("a dry run's outcome is the real one's", gistOf(rehearsed), gistOf(outcome), () => "the dry run");
    this.count(step, outcome);
    mustBeNone("a refusal points to a field of its input", strayRefusals(step, outcome.refusals));
    if (!outcome.ok) return mustEqual("a refusal changes nothing", stored(), untouched);

    await this.holdEverything(outcome.ended, dice);
    mustBeNone(
      "no tree spends more than any allowance above it, and uses are kept apart",
      this.ledger.faultsOf(step, outcome, was, this.world),
    );
    mustBeNone("the terms of rules and assignments are kept", brokenTerms(step, was, this.world));
    mustBeNone("an admin rule gives its user nothing", gainsByAdministering(step, was, this.world));
    mustBeNone("an amend gives only what it may", faultsOfAmending(step, before, tenant.snapshot(), was, this.world));
    mustBeNone("a leaver holds and gives nothing", leftAfterOffboarding(step, this.world));
    if (isRevoking(step, was, this.world)) {
      mustBeNone("revoking gives nobody anything", gainsByRevoking(before, tenant.snapshot(), was, this.world));
    }
  }

  private async holdEverything(ended: Outcome["ended"], dice: Dice) {
    const snapshot = this.tenant.snapshot();
    const world = worldOf(snapshot);
    const gone = idsOf(this.world.grants).filter((id) => !find(world.grants, id));
    const reported = idsOf(ended).filter((id) => find(this.world.grants, id));
    mustEqual("every ending is reported", reported, gone, () => "what ended");
    for (const { id, endReason } of ended) {
      this.ended.add(id);
      this.tally.count("endings", endReason!);
    }
    this.world = world;

    mustBeNone(
      "an ended grant never comes back",
      idsOf(world.grants).filter((id) => this.ended.has(id)),
    );
    mustBeNone("nothing exceeds or outlives its support", unsupported(world));
    mustBeNone("a request does not linger", staleRequests(world));
    mustBeNone("no use outlasts what allows it", unsupportedUses(world));
    reachAgrees(snapshot, world);
    mustBeNone("constraints always hold", breaches(world));
    for (const reason of decisionsAgree(snapshot, world, settingsFor(world, dice))) this.tally.count("misses", reason);
    isAtRest(snapshot);
    await exportAppliesBack(this.tenant, dice.one(["MERGE", "REPLACE"]));
  }

  private count({ name, input }: Write, { ok, refusals }: Outcome) {
    const { tally, world } = this;
    tally.count("steps", ok ? "succeeded" : "refused");
    if (ok) tally.count("writes that succeeded", name);
    if (ok && name === "revoke") tally.count("schemes", schemeOf(input));
    for (const code of new Set(refusals.map(({ code }) => code))) tally.count("refusals", code);
    for (const { constraint } of refusals) {
      if (constraint)
        tally.count(
          "constraints that refused",
          name === "putConstraint" ? input.kind : find(world.constraints, constraint)?.kind,
        );
    }
  }
}
