import { certain, REFUSAL_CODES } from "../../model/index.js";
import { CIRCUMSTANCES, keysOfStep, OWN_ACTIONS } from "../step-keys.js";
import { argumentOf, checkInput, mutations } from "../schema.js";
import { mapOf, ofTypes, TEXT, type JsonSchema } from "./forms.js";
import { formOf, formOfField, INSTANT } from "./inputs.js";
import { policyForm } from "./policy.js";

const text = (description: string): JsonSchema => ({ description, ...ofTypes(...TEXT), minLength: 1 });
const has = (...keys: string[]): JsonSchema => ({ anyOf: keys.map((key) => ({ required: [key] })) });
const POLICY = { $ref: "#/definitions/policy" };

const answers = (description: string): JsonSchema => ({
  description,
  type: "object",
  additionalProperties: { type: "array", items: text("A permission.") },
});

const OWN_KEYS: Record<string, JsonSchema> = {
  allow: answers("For each user, permissions that a check must allow."),
  deny: answers("For each user, permissions that a check must deny."),
  check: { description: "Makes one check, and matches its decision with `expect`." },
  query: text("Any GraphQL operation. Its data is matched with `expect`."),
  clock: { description: "Moves the clock forwards to this instant.", ...INSTANT },
  as: text("The user who calls. Left out: the operator."),
  expect: { description: "What the answer must hold. Keys that are left out are not compared.", type: "object" },
  error: text("The code of a GraphQL error that the step must give."),
  dryRun: { description: "Whether to give the outcome and change nothing.", type: "boolean" },
  refused: {
    description: "A code that must be among the refusals, or true for any.",
    enum: [...REFUSAL_CODES, true, false],
  },
};

function stepForm(): JsonSchema {
  const writes = [...mutations()];
  const actions = [...OWN_ACTIONS, ...mutations().keys()];
  const circumstances = CIRCUMSTANCES.map((key) => [key, certain(checkInput().getFields()[key], key)] as const);
  const helpFor = ([key, { description }]: readonly [string, { description?: string | null | undefined }]) =>
    [key, { description: description ?? "" }] as const;
  const inputs: Record<string, JsonSchema> = {
    check: formOf(checkInput()),
    ...Object.fromEntries(circumstances.map(([key, field]) => [key, formOfField(field)])),
    ...Object.fromEntries(
      writes.map(([name, field]) => [name, formOf(certain(argumentOf(field, "input"), name).type)]),
    ),
  };
  return {
    ...mapOf({ ...OWN_KEYS, ...Object.fromEntries([...circumstances, ...writes].map(helpFor)) }),
    dependencies: Object.fromEntries(
      actions.map((action) => [action, { propertyNames: { enum: keysOfStep(action) } }]),
    ),
    allOf: [
      has(...actions),
      { not: { required: ["refused", "error"], properties: { refused: { not: { const: false } } } } },
      // A step that waits for an error or a refusal may well send bad input on purpose.
      { if: has("error"), else: { properties: inputs } },
      { if: has("error", "refused"), else: { properties: { applyPolicy: { properties: { document: POLICY } } } } },
    ],
  };
}

export function scenarioForm(): JsonSchema {
  const keys: Record<string, JsonSchema> = {
    name: { description: "Shown in the report.", ...ofTypes(...TEXT, "null") },
    policy: {
      description: "The policy itself, or its path relative to this file. Left out, the tenant starts empty.",
      ...ofTypes("string", "object"),
      if: { type: "object" },
      then: POLICY,
    },
    start: { description: "The clock's first instant, such as 2030-01-07T09:00:00Z. Left out: now.", ...INSTANT },
    steps: {
      description: "Writes, questions and expected answers, in order.",
      type: "array",
      minItems: 1,
      items: stepForm(),
    },
  };
  return { ...mapOf(keys, ["steps"]), definitions: { policy: policyForm() } };
}
