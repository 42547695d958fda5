import { fileURLToPath } from "node:url";
import type { CommandName, Tenant } from "../engine/index.js";
import { readPolicyFile } from "../policy/index.js";
import { readScenario } from "../scenario/index.js";
import { tellWarnings } from "./policy-report.js";
import { applyAtStart } from "./serving.js";

const fileOf = (name: string) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
const POLICY = fileOf("policy.yaml");
const STORY = fileOf("story.yaml");

/** Puts the example company into a tenant that is empty, and leaves any other alone. False if its policy is refused. */
export async function fillWithExample(tenant: Tenant): Promise<boolean> {
  const { locum, trust, learnTemplates, ...sections } = tenant.snapshot().policy();
  if (trust ?? learnTemplates) return true;
  if (Object.values(sections).some((entries) => Object.keys(entries).length > 0)) return true;
  if (!(await applyAtStart(tenant, POLICY, await readPolicyFile(POLICY)))) return false;
  await playStory(tenant);
  return true;
}

/** A policy cannot hold delegations, so each is made as its delegator would make it. */
async function playStory(tenant: Tenant): Promise<void> {
  for (const step of (await readScenario(STORY)).steps) {
    if (step.kind !== "mutation") continue;
    const caller = { actor: step.as, user: step.as, key: null };
    const [refusal] = (await tenant.write(caller, { name: step.name as CommandName, input: step.input })).refusals;
    if (!refusal) continue;
    // A tenant that was emptied remembers the ids that it has used. It is still worth serving.
    tellWarnings(STORY, [`The rest of the story is left out. ${refusal.message}`]);
    return;
  }
}
