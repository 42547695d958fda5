import { randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { applyDocument, openEngine, OPERATOR, type Engine, type Tenant } from "../engine/index.js";
import { runOperation } from "../graphql/index.js";
import { FileFaults, faultsOf, type Fault } from "../policy/index.js";
import { runStep, type Ask } from "./run-step.js";
import type { Scenario } from "./steps.js";

/** One way in which a step failed, at the step's own place. */
interface FailedStep extends Fault {
  /** From 1. */
  readonly step: number;
}

export interface Report {
  /** Empty if the scenario passed. */
  readonly failures: readonly FailedStep[];
  readonly warnings: readonly Fault[];
}

/**
 * Runs a scenario in a throwaway tenant of the engine, which is dropped however the run ends.
 *
 * @throws FileFaults if its policy is refused.
 */
export async function runScenario(scenario: Scenario, engine: Engine, signal?: AbortSignal): Promise<Report> {
  const time = { now: scenario.start };
  const id = `scenario-${randomUUID()}`;
  // Steps that make or remove tenants get this engine, so that they can never touch the real ones beside theirs.
  const scratch = await openEngine({ limits: engine.limits });
  try {
    const made = await engine.createTenant(id, { clock: { now: () => time.now } });
    if (!made.ok) throw new Error(`Bug: a throwaway tenant was refused: ${made.refusals[0]?.message ?? ""}`);
    return await play(scenario, scratch, await engine.tenant(id), time, signal);
  } finally {
    await Promise.all([engine.removeTenant(id), scratch.close()]);
  }
}

async function play(
  scenario: Scenario,
  engine: Engine,
  tenant: Tenant,
  time: { now: number },
  signal: AbortSignal | undefined,
): Promise<Report> {
  const { yaml, policy, steps } = scenario;
  if (policy) {
    const { refusals } = await applyDocument(tenant, OPERATOR, policy.document, { mode: "MERGE", dryRun: false });
    if (refusals.length > 0) throw new FileFaults(faultsOf(policy, refusals));
  }
  const first = tenant.snapshot();
  const failures: FailedStep[] = [];
  const warnings = [...scenario.warnings];

  for (const [index, step] of steps.entries()) {
    // In memory nothing else would let a signal be heard.
    await setImmediate();
    signal?.throwIfAborted();
    if (step.kind === "clock") {
      time.now = step.to;
      continue;
    }
    const caller = { actor: step.as, user: step.as, key: null };
    const ask: Ask = (query, variables) => runOperation({ engine, tenant, caller }, { query, variables });
    for (const { path, message } of await runStep(step, ask, yaml)) {
      const [place, { line }] = [yaml.locate(step.path), yaml.locate(path, "key")];
      failures.push({
        ...place,
        step: index + 1,
        message: line === place.line ? message : `${message} (line ${line})`,
      });
    }

    // A mistyped name is denied like any other, so the step would pass whatever the policy said.
    for (const { path, input, allowed } of step.kind === "answers" ? step.answers : []) {
      for (const kind of ["user", "permission"] as const) {
        if (allowed || first[kind](input[kind]) || tenant.snapshot()[kind](input[kind])) continue;
        const message = `There is no ${kind} ${JSON.stringify(input[kind])}, so this is denied in any case.`;
        warnings.push({ ...yaml.locate(path), message });
      }
    }
  }
  return { failures, warnings };
}
