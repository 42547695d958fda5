import { BUDGET, type Path } from "./evaluation.js";
import { junction } from "./fill.js";
import { print } from "./print.js";
import { runPart } from "./residue.js";
import { FALSE, ORDERINGS, pathIn, pathsIn, TRUE, type Term } from "./term.js";

const MOST_CONSTANTS = 64;

const isScalar = (value: unknown) =>
  typeof value === "number" || typeof value === "bigint"
    ? Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER
    : value === null || typeof value !== "object";

/** What a term compares attributes with, if it does nothing but that. */
function constantsIn(whole: Term): unknown[] | undefined {
  const { op, args } = whole;
  if (pathIn(whole)) return [];
  if (op === "&&" || op === "||" || op === "!_") {
    const found = args.map(constantsIn);
    return found.every((each) => each !== undefined) ? found.flat() : undefined;
  }
  const constant = args.find((each) => each.op === "value");
  if (!constant || !args.some((each) => each.op === "field" && pathIn(each))) return undefined;
  const isAmong = op === "in" && constant === args[1] && Array.isArray(constant.value);
  if (!isAmong && op !== "==" && op !== "!=" && !ORDERINGS.has(op)) return undefined;
  const values = isAmong ? (constant.value as unknown[]) : [constant.value];
  return values.every(isScalar) ? values : undefined;
}

/** One value from each class that comparisons with these constants can tell apart. Undefined is a missing one. */
function witnesses(constants: readonly unknown[]): unknown[] {
  const texts = constants.filter((each) => typeof each === "string");
  const numbers = constants.filter((each) => typeof each === "number" || typeof each === "bigint").map(Number);
  numbers.sort((a, b) => a - b);
  const above = numbers.map((each, i) => (each + (numbers[i + 1] ?? Number.MAX_VALUE)) / 2);
  const after = texts.map((text) => `${text}\0`);
  return [undefined, null, true, false, {}, "", ...texts, ...after, -Number.MAX_VALUE, ...numbers, ...above];
}

/** TRUE or FALSE if tests of one attribute come to that whatever it holds. */
function outcomeOf(tests: Term, [, , ...fields]: Path): Term | undefined {
  const constants = constantsIn(tests);
  if (!constants || constants.length > MOST_CONSTANTS) return undefined;
  const text = print(tests, true);
  const holding = (value: unknown) => fields.reduceRight((inner, field) => ({ [field]: inner }), value);
  const answers = [{}, ...witnesses(constants).map(holding)].map(
    (attrs) => runPart(text, { resource: { attrs } }, BUDGET).value === true,
  );
  return answers.every(Boolean) ? TRUE : answers.some(Boolean) ? undefined : FALSE;
}

/**
 * Folds the parts of a residue that contradict each other, as when two links of a chain ask for different owners, or
 * that leave nothing out. It sees comparisons of one attribute with constants; whatever else there is stays as it is.
 */
export function prune(residue: Term): Term {
  const { op } = residue;
  if (op !== "&&" && op !== "||") return residue;
  const byAttribute = new Map<string, { path: Path; tests: Term[] }>();
  const operands = residue.args.map(prune);
  for (const operand of operands) {
    const [path, ...others] = pathsIn(operand);
    const key = JSON.stringify(path);
    const isOnOne = path && path.length > 2 && others.every((other) => JSON.stringify(other) === key);
    if (!isOnOne || !constantsIn(operand)) continue;
    byAttribute.set(key, { path, tests: [...(byAttribute.get(key)?.tests ?? []), operand] });
  }
  const outcomes = new Map<Term, Term | undefined>();
  for (const { path, tests } of byAttribute.values()) {
    const outcome = tests.length > 1 ? outcomeOf(junction(op, tests), path) : undefined;
    for (const test of tests) outcomes.set(test, outcome);
  }
  return junction(
    op,
    operands.map((operand) => outcomes.get(operand) ?? operand),
  );
}
