import { ParseError, TypeError as CelTypeError, type ParseResult } from "@marcbachmann/cel-js";
import { BoundedCache } from "../bounded-cache.js";
import { checkerOf, compileMetered, run, valueOf } from "./environments.js";
import { BUDGET, Evaluation, type Path } from "./evaluation.js";
import { meter, Unfit } from "./meter.js";
import { SHAPES, type ExpressionKind, type Variables } from "./variables.js";

export type { ExpressionKind, Person, Recipient, Variables } from "./variables.js";

interface Compiled {
  readonly program: ParseResult;
  readonly paths: readonly Path[];
}

const caches: Record<ExpressionKind, BoundedCache<string, Compiled | string>> = {
  decision: new BoundedCache(5_000),
  usage: new BoundedCache(2_000),
  update: new BoundedCache(2_000),
  requirement: new BoundedCache(2_000),
  administration: new BoundedCache(500),
  approval: new BoundedCache(500),
  constraint: new BoundedCache(500),
};

/** Why a CEL expression cannot be saved, if it cannot. */
export function expressionFault(text: string, kind: ExpressionKind): string | undefined {
  const compiled = caches[kind].get(text, () => compile(text, kind));
  return typeof compiled === "string" ? compiled : undefined;
}

/** An expression that fails, gives anything but `true` or runs over its budget is false. */
export function isTrue<K extends ExpressionKind>(text: string, kind: K, variables: Variables[K]): boolean {
  const compiled = caches[kind].get(text, () => compile(text, kind));
  return typeof compiled !== "string" && run(compiled.program, new Evaluation(variables, SHAPES[kind], compiled.paths));
}

/** Undefined if it fails or runs over its budget. */
export function evaluate<K extends ExpressionKind>(text: string, kind: K, variables: Variables[K]): unknown {
  const compiled = caches[kind].get(text, () => compile(text, kind));
  if (typeof compiled === "string") return undefined;
  const evaluation = new Evaluation(variables, SHAPES[kind], compiled.paths);
  const value = valueOf(compiled.program, evaluation);
  return evaluation.overBudget ? undefined : value;
}

export function pathsReadBy(text: string, kind: ExpressionKind): readonly Path[] {
  const compiled = caches[kind].get(text, () => compile(text, kind));
  return typeof compiled === "string" ? [] : compiled.paths;
}

function compile(text: string, kind: ExpressionKind): Compiled | string {
  if (text.trim() === "") return "it is empty";
  try {
    const parsed = checkerOf(kind).parse(text);
    // Metering comes first, because it refuses what would take the type checker too long.
    const { text: metered, paths } = meter(parsed.ast, SHAPES[kind]);
    const { error, type } = parsed.check();
    if (error) throw error;
    if (kind !== "update" && type !== "bool" && type !== "dyn")
      return `it gives a value of type ${type ?? "unknown"}, not true or false`;

    const program = compileMetered(metered);
    const trial = new Evaluation({}, SHAPES[kind], paths);
    run(program, trial);
    return trial.overBudget ? `it is too costly: it takes more than ${BUDGET} steps with no data` : { program, paths };
  } catch (error) {
    if (error instanceof Unfit) return error.message;
    if (error instanceof ParseError || error instanceof CelTypeError) return describe(error, kind);
    if (error instanceof RangeError) return "it is nested too deeply";
    return `it cannot be checked: ${error instanceof Error ? error.message : String(error)}`;
  }
}

function describe(error: ParseError | CelTypeError, kind: ExpressionKind): string {
  const summary = error.summary.charAt(0).toLowerCase() + error.summary.slice(1);
  if (error.code === "limit_exceeded") return `it is too large: ${summary}`;
  const place = error.range ? ` (at character ${error.range.start + 1})` : "";
  const hint = error.code === "unknown_variable" ? `; here there are ${Object.keys(SHAPES[kind]).join(", ")}` : "";
  return summary + place + hint;
}
