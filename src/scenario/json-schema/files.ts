import { DURATION_PATTERN, INSTANT_PATTERN, isObject } from "../../model/index.js";
import { DRAFT, type JsonSchema } from "./forms.js";
import { policyForm } from "./policy.js";
import { scenarioForm } from "./scenario.js";

const PATTERN_HELP = new Map<unknown, string>([
  [DURATION_PATTERN, "Write an ISO 8601 duration, such as PT8H or P14D."],
  [INSTANT_PATTERN, "Write a date and time with an offset, such as 2030-01-07T09:00:00Z."],
]);

/** An editor would otherwise show the regular expression. */
function withPatternHelp(_key: string, value: unknown): unknown {
  const help = isObject(value) ? PATTERN_HELP.get(value.pattern) : undefined;
  return help === undefined ? value : { ...(value as object), patternErrorMessage: help };
}

function fileOf(title: string, description: string, form: JsonSchema): string {
  const $comment = "Written by `npm run schema`, from the validators in src/.";
  return `${JSON.stringify({ $schema: DRAFT, $comment, title, description, ...form }, withPatternHelp, 2)}\n`;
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
