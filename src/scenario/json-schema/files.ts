import { DRAFT, type JsonSchema } from "./forms.js";
import { policyForm } from "./policy.js";
import { scenarioForm } from "./scenario.js";

function fileOf(title: string, description: string, form: JsonSchema): string {
  const $comment = "Written by `npm run schema`, from the validators in src/.";
  return `${JSON.stringify({ $schema: DRAFT, $comment, title, description, ...form }, null, 2)}\n`;
}

/** The JSON Schemas of schema/, by name. */
export function printJsonSchemas(): Record<string, string> {
  return {
    "policy.schema.json": fileOf(
      "Locum policy",
      "A tenant's catalogue, assignments, rules and constraints. Each section maps ids to entries, and null removes one.",
      policyForm(),
    ),
    "scenario.schema.json": fileOf("Locum scenario", "A test of a policy, for `locum test`.", scenarioForm()),
  };
}
