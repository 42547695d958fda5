import type { FormattedExecutionResult } from "graphql";
import { certain, isObject, type InputPath } from "../model/index.js";
import type { YamlFile } from "../policy/index.js";
import { mismatches, type Mismatch } from "./match.js";
import { argumentOf, checkField, mutations, type Field } from "./schema.js";
import { selectionFor } from "./selection.js";
import type { Answer, Request } from "./steps.js";

export type Ask = (query: string, variables?: Record<string, unknown>) => Promise<FormattedExecutionResult>;

/** What was expected and what happened, at a path of the scenario file. */
export interface Failure {
  readonly path: InputPath;
  readonly message: string;
}

export async function runStep(step: Request, ask: Ask, yaml: YamlFile): Promise<Failure[]> {
  const inExpect = ({ path, message }: Mismatch) => ({ path: [...step.path, "expect", ...path], message });
  const compared = (actual: unknown) => (step.expect ? mismatches(step.expect, actual, yaml) : []);

  if (step.kind === "answers") {
    const failures: Failure[] = [];
    for (const answer of step.answers) failures.push(...(await runAnswer(step, answer, ask)));
    return failures;
  }
  if (step.kind === "query") {
    const result = await ask(step.query);
    return errorFailures(step, result) ?? compared(result.data).map(inExpect);
  }

  const field = step.kind === "check" ? checkField() : certain(mutations().get(step.name), "a step's mutation");
  const { text, unknown } = selectionFor(field.type, step.expect);
  const result = await ask(operation(step, field, text), { input: step.input });
  const actual = result.data?.[field.name];
  const failures = errorFailures(step, result) ?? (step.kind === "mutation" ? outcomeFailures(step, actual) : []);
  // After a wrong outcome, or a key that does not exist, the other differences would only be noise.
  return [...failures, ...(unknown.length > 0 || failures.length > 0 ? unknown : compared(actual)).map(inExpect)];
}

function operation(step: Request, field: Field, selection: string): string {
  const variable = `($input: ${String(argumentOf(field, "input")?.type)})`;
  if (step.kind !== "mutation") return `query ${variable} { check(input: $input) ${selection} }`;
  const outcome = String(field.type) === "Outcome!" ? `{ ok refusals { code message } ... ${selection} }` : selection;
  return `mutation ${variable} { ${field.name}(input: $input${step.dryRun ? ", dryRun: true" : ""}) ${outcome} }`;
}

/** Undefined if the GraphQL errors are as the step says. */
function errorFailures(step: Request, { errors = [] }: FormattedExecutionResult): Failure[] | undefined {
  const codes = errors.map(({ extensions }) => extensions?.code);
  if (step.error === undefined ? errors.length === 0 : codes.includes(step.error)) return undefined;
  const wanted = step.error === undefined ? "no error" : `the error ${step.error}`;
  const got = errors.map(({ message }, i) => `${String(codes[i])}: ${message}`);
  return [{ path: step.path, message: `expected ${wanted}, got ${listed(got) || "none"}` }];
}

function outcomeFailures({ path, name, refused }: Request & { kind: "mutation" }, outcome: unknown): Failure[] {
  if (!isObject(outcome) || !Array.isArray(outcome.refusals)) return [];
  const refusals = outcome.refusals as { code: string; message: string }[];
  const right = typeof refused === "string" ? refusals.some(({ code }) => code === refused) : outcome.ok === !refused;
  if (right) return [];
  const wanted = refused === false ? "succeed" : refused === true ? "be refused" : `be refused with ${refused}`;
  const got = listed(refusals.map(({ code, message }) => `${code}: ${message}`));
  return [{ path, message: `expected ${name} to ${wanted}, but it ${got ? `was refused with ${got}` : "succeeded"}` }];
}

async function runAnswer(step: Request, { path, input, allowed }: Answer, ask: Ask): Promise<Failure[]> {
  const result = await ask("query ($input: CheckInput!) { check(input: $input) { allowed explanation } }", { input });
  const failures = errorFailures(step, result);
  if (failures || step.error !== undefined) return failures ?? [];
  const decision = result.data?.check as { allowed: boolean; explanation: string };
  if (decision.allowed === allowed) return [];
  const [wanted, got] = allowed ? ["allowed", "denied"] : ["denied", "allowed"];
  const message = `expected ${input.permission} to be ${wanted} for ${input.user}, but it was ${got}: ${decision.explanation}`;
  return [{ path, message }];
}

const MOST_LISTED = 5;

function listed(messages: readonly string[]): string {
  const more = messages.length - MOST_LISTED;
  return [...messages.slice(0, MOST_LISTED), ...(more > 0 ? [`${more} more`] : [])].join(" | ");
}
