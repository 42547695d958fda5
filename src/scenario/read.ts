import { dirname, isAbsolute, join } from "node:path";
import type { Limits } from "../engine/index.js";
import { certain, formatInstant, isObject } from "../model/index.js";
import {
  faultsOf,
  FileFaults,
  policyIn,
  readPolicyFile,
  readYamlFile,
  UnreadableFile,
  type Fault,
  type PolicyFile,
} from "../policy/index.js";
import { readStep } from "./read-step.js";
import { Reading } from "./reading.js";
import { rehearse } from "./rehearsal.js";
import type { Scenario, Step } from "./steps.js";

/** @throws UnreadableFile, or FileFaults with all that is wrong with it. */
export async function readScenario(file: string, limits?: Limits): Promise<Scenario> {
  const yaml = await readYamlFile(file, { keepDuplicates: true });
  if (!isObject(yaml.value)) {
    throw new FileFaults([{ ...yaml.locate([]), message: "A scenario must be a map with a policy and steps." }]);
  }
  const reading = new Reading(yaml);
  reading.onlyKeys([], ["name", "policy", "start", "steps"], "a scenario");
  const name = yaml.value.name === null ? undefined : reading.text(["name"], "name");
  const start = "start" in yaml.value ? reading.instant(["start"], "start") : Date.now();
  const policy = await readPolicy(reading, file);

  const given = yaml.value.steps;
  const steps: Step[] = [];
  if (!Array.isArray(given) || given.length === 0) {
    reading.fault(["steps"], "A scenario needs steps: a list of one or more.");
  } else {
    steps.push(...given.flatMap((_, index) => readStep(reading, ["steps", index]) ?? []));
  }

  let now = start;
  for (const step of steps) {
    if (step.kind !== "clock") continue;
    if (now !== undefined && step.to < now) {
      reading.fault([...step.path, "clock"], `The clock moves only forwards, and it is ${formatInstant(now)} here.`);
    } else now = step.to;
  }

  const faults = [...yaml.duplicates, ...reading.faults, ...(policy?.duplicates ?? [])];
  if (faults.length > 0) throw new FileFaults([...faults, ...(policy ? await faultsIn(policy, limits) : [])]);
  const warnings = [...(policy?.warnings ?? []), ...reading.warnings];
  return { name, yaml, policy, start: certain(start, "a scenario's start"), steps, warnings };
}

/** A malformed scenario is never run, so its policy is judged here, for all the faults to come at once. */
async function faultsIn(policy: PolicyFile, limits: Limits | undefined): Promise<Fault[]> {
  return faultsOf(policy, (await rehearse(policy.document, "MERGE", limits ?? {})).refusals);
}

async function readPolicy(reading: Reading, file: string): Promise<PolicyFile | undefined> {
  const policy = reading.value(["policy"]);
  if (policy === undefined) return undefined;
  if (isObject(policy)) return policyIn(reading.yaml, policy, ["policy"]);
  try {
    if (typeof policy === "string")
      return await readPolicyFile(isAbsolute(policy) ? policy : join(dirname(file), policy), { keepDuplicates: true });
    reading.fault(["policy"], "policy must be a policy, or the path of one relative to this file.");
  } catch (error) {
    if (error instanceof FileFaults) for (const fault of error.faults) reading.faults.push(fault);
    else if (error instanceof UnreadableFile) reading.fault(["policy"], error.message);
    else throw error;
  }
  return undefined;
}
