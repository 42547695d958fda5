import { Environment, type ParseResult } from "@marcbachmann/cel-js";
import { certain } from "../errors.js";
import { parseInstant } from "../time/instant.js";
import { calendarField } from "./calendar.js";
import { STEPS_PER_CHARACTER, type Evaluation } from "./evaluation.js";
import { compilePattern, unrolledLength } from "./pattern.js";
import { SHAPES, TIMESTAMP, type ExpressionKind, type Fields } from "./variables.js";

export const LONGEST_DURATION = 64;

type Numeric = number | bigint;
const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};

interface Limits {
  maxAstNodes: number;
  maxDepth: number;
  maxListElements?: number;
  maxMapEntries?: number;
}

/** Standard CEL, in which JSON's numbers, all doubles, also mix with integers. */
function language(limits: Limits): Environment {
  const environment = new Environment({ homogeneousAggregateLiterals: false, limits });
  for (const [operator, apply] of Object.entries(ARITHMETIC)) {
    const mixed = (a: Numeric, b: Numeric) => apply(Number(a), Number(b));
    environment.registerOperator(`double ${operator} int: double`, mixed);
    environment.registerOperator(`int ${operator} double: double`, mixed);
  }
  environment.registerOperator("double % double: double", (a: number, b: number) => a % b);
  return environment.registerOperator("double == int", (a: number, b: bigint) => a === Number(b));
}

function checker(shapes: Fields, limits: Limits): Environment {
  const environment = language(limits).registerFunction("matches(string, string): bool", matches);
  for (const [name, shape] of Object.entries(shapes)) {
    if (typeof shape === "string") environment.registerVariable(name, shape);
    else environment.registerVariable({ name, schema: shape });
  }
  return environment;
}

const checkers = new Map<ExpressionKind, Environment>();

/** Parses and type-checks an expression as it was written. It never runs one. */
export function checkerOf(kind: ExpressionKind): Environment {
  let found = checkers.get(kind);
  if (!found) checkers.set(kind, (found = checker(SHAPES[kind], { maxAstNodes: 2_000, maxDepth: 64 })));
  return found;
}

/** For text that Locum wrote, which may hold whole lists from `attrs`. */
const ROOMY: Limits = { maxAstNodes: 10_000_000, maxDepth: 1_000, maxListElements: 10_000_000, maxMapEntries: 100_000 };

let roomyChecker: Environment | undefined;

/** The same for a condition into which values have been filled. */
export function residueChecker(): Environment {
  return (roomyChecker ??= checker(SHAPES.decision, ROOMY));
}

// The library hands a function nothing but its arguments, and evaluation is synchronous.
let current: Evaluation | undefined;
const evaluation = () => certain(current, "the evaluation");

function matches(text: string, pattern: string): boolean {
  const compiled = compilePattern(pattern);
  if (typeof compiled === "string") throw new SyntaxError(compiled);
  evaluation().spend((text.length * compiled.programSize()) / 32);
  return compiled.matcher(text).find();
}

/** All that a metered expression may call besides CEL's own. The checker knows none of them, so users cannot. */
const METERS = {
  "_read(int): dyn": (index: bigint) => evaluation().read(Number(index)),
  "_has(int): bool": (index: bigint) => evaluation().has(Number(index)),
  "_turn(int): bool": (steps: bigint) => {
    evaluation().spend(Number(steps));
    return true;
  },
  "_paid(dyn): dyn": (value: unknown) => {
    evaluation().spendOn(value);
    return value;
  },
  // A search may compare every position with all that it seeks, and a join repeats its separator.
  "_pair(dyn, dyn): dyn": (whole: unknown, part: unknown) => {
    const length = typeof part === "string" ? part.length : 0;
    if (typeof whole === "string") evaluation().spend((whole.length * length) / 256);
    if (Array.isArray(whole)) evaluation().spend(whole.length * length * STEPS_PER_CHARACTER);
    return whole;
  },
  "_map(list, list): dyn": (keys: unknown[], values: unknown[]) => new Map(keys.map((key, i) => [key, values[i]])),
  "_matches(string, string): bool": matches,
  // Paid whether or not it is cached, so that the answer never depends on what ran before.
  "_pattern(string): string": (pattern: string) => {
    evaluation().spend(100 + pattern.length * 20);
    evaluation().spend(unrolledLength(pattern) / 2);
    return pattern;
  },
  // The library's parser of durations takes cubic time.
  "_durationText(string): string": (text: string) => {
    evaluation().spend(text.length);
    if (text.length > LONGEST_DURATION) throw new RangeError("The duration is too long.");
    return text;
  },
  [`_timestamp(int): ${TIMESTAMP}`]: (seconds: bigint) => timestamp(new Date(Number(seconds) * 1000)),
  [`_timestamp(double): ${TIMESTAMP}`]: (seconds: number) => timestamp(new Date(seconds * 1000)),
  [`_timestamp(string): ${TIMESTAMP}`]: timestamp,
  [`_calendar(string, ${TIMESTAMP}, string): int`]: (accessor: string, time: Date, zone: string) => {
    evaluation().spend(200);
    return calendarField(accessor, time, zone);
  },
};

/** The library would read a text without an offset in the time zone of the process. */
function timestamp(value: string | Date): Date {
  evaluation().spend(20);
  const instant = parseInstant(value);
  if (instant === undefined) throw new RangeError("That is no timestamp.");
  return new Date(instant);
}

let runner: Environment | undefined;

/** Compiles the text that `meter` wrote. */
export function compileMetered(text: string): ParseResult {
  if (!runner) {
    runner = language(ROOMY);
    for (const [signature, handler] of Object.entries(METERS)) {
      runner.registerFunction(signature, handler, { async: false });
    }
  }
  const program = runner.parse(text);
  const { error } = program.check();
  if (error) throw error;
  return program;
}

/** Whether the result is exactly true, within the budget. */
export function run(program: ParseResult, within: Evaluation): boolean {
  return valueOf(program, within) === true && !within.overBudget;
}

/** Undefined if it fails. */
export function valueOf(program: ParseResult, within: Evaluation): unknown {
  const outer = current;
  const { stackTraceLimit } = Error;
  current = within;
  // A loop may make an error at every turn, and most of an error's cost is its stack. Nobody reads these.
  Reflect.set(Error, "stackTraceLimit", 0);
  try {
    return program();
  } catch {
    return undefined;
  } finally {
    current = outer;
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }
}
