import { nanosecondsOf } from "../../model/index.js";
import { storable, untranslatable, type Parameters } from "./parameters.js";

/** `time` and `span` are a timestamp and a duration, in milliseconds. `list` and `map` are jsonb. `nil` is TRUE. */
export const TYPES = ["text", "number", "bool", "nil", "list", "map", "time", "span"] as const;
export type Type = (typeof TYPES)[number];

/**
 * A CEL value in SQL, whose type may differ from row to row: for each type that it can have, an expression that is NULL
 * unless it has that type. When all are NULL it has failed. SQL's AND, OR and NOT treat NULL just as CEL's treat a failure.
 */
export interface Value extends Partial<Record<Type, string>> {
  /** All of it, where it comes from jsonb. */
  json?: string;
  /** What it is, where that is the same in every row. */
  constant?: unknown;
  /** Its number may be an int, and those divide differently. */
  mayBeInt?: boolean;
}

export const UNKNOWN = "NULL::boolean";

/** Compares by code point, whatever the column's collation says of case and accents. */
export const bytewise = (text: string) => `(${text} COLLATE "C")`;

export const when = (test: string, result: string) =>
  test === "TRUE" ? result : `CASE WHEN ${test} THEN ${result} END`;

export function firstOf(choices: readonly (string | undefined)[]): string | undefined {
  const some = choices.filter((each) => each !== undefined);
  return some.length > 1 ? `COALESCE(${some.join(", ")})` : some[0];
}

export function joined(operator: "AND" | "OR", tests: readonly string[]): string {
  const [neutral, decisive] = operator === "AND" ? ["TRUE", "FALSE"] : ["FALSE", "TRUE"];
  const [first = neutral, ...rest] = new Set(tests.filter((test) => test !== neutral));
  if (tests.includes(decisive)) return decisive;
  return rest.length === 0 ? first : `(${[first, ...rest].join(` ${operator} `)})`;
}

export const typesOf = (value: Value) => TYPES.filter((type) => value[type] !== undefined);

/** Whether none of them has failed. Never NULL. */
export function arePresent(...values: Value[]): string {
  const tests = values.map((value) => {
    if (value.constant !== undefined) return "TRUE";
    const parts = value.json ? [value.json] : typesOf(value).map((type) => value[type]);
    return joined(
      "OR",
      parts.map((part) => `(${part ?? ""} IS NOT NULL)`),
    );
  });
  return joined("AND", tests);
}

/** Each of its types, put through a function. */
export function mapped(value: Value, change: (sql: string, type: Type) => string): Value {
  const entries = typesOf(value).map((type) => [type, change(value[type] ?? "", type)] as const);
  return { ...Object.fromEntries(entries), mayBeInt: value.mayBeInt ?? false };
}

/** The results of an operation, for those pairs of types that both operands can have. */
export function paired(a: string | undefined, b: string | undefined, make: (a: string, b: string) => string) {
  return a === undefined || b === undefined ? undefined : make(a, b);
}

export function fromJson(json: string): Value {
  const as = (type: string, result: string) => when(`jsonb_typeof(${json}) = '${type}'`, result);
  return {
    json,
    text: as("string", `${json} #>> '{}'`),
    number: as("number", `(${json} #>> '{}')::float8`),
    bool: as("boolean", `${json} = 'true'::jsonb`),
    nil: as("null", "TRUE"),
    list: as("array", json),
    map: as("object", json),
  };
}

export function toJson(value: Value): string {
  if (value.time ?? value.span) throw untranslatable("it puts a timestamp or a duration in a list or map");

  const parts = mapped(value, (sql, type) => (type === "nil" ? when(sql, "'null'::jsonb") : `to_jsonb(${sql})`));
  return value.json ?? firstOf(TYPES.map((type) => parts[type])) ?? "NULL::jsonb";
}

export function doubleOf(value: number | bigint): number {
  const double = Number(value);
  if (Number.isFinite(double) && (typeof value === "number" || BigInt(double) === value)) return double;
  throw untranslatable(`the number ${value} is not a finite double`);
}

function jsonOf(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(storable(value));
  if (typeof value === "number" || typeof value === "bigint") return String(doubleOf(value));
  if (typeof value === "boolean" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(jsonOf).join(",")}]`;
  if (value instanceof Map) return `{${Array.from(value, (entry) => entry.map(jsonOf).join(":")).join(",")}}`;
  throw untranslatable("it holds a value that JSON cannot");
}

const holdsInt = (value: unknown): boolean =>
  typeof value === "bigint" || ((Array.isArray(value) || value instanceof Map) && [...value.values()].some(holdsInt));

export function constantOf(constant: unknown, parameters: Parameters): Value {
  const number = (value: number | bigint) => parameters.add(doubleOf(value), "float8");
  const length = nanosecondsOf(constant);
  const mayBeInt = holdsInt(constant);
  if (constant === null) return { constant, nil: "TRUE" };
  if (typeof constant === "boolean") return { constant, bool: constant ? "TRUE" : "FALSE" };
  if (typeof constant === "string") return { constant, text: parameters.text(constant) };
  if (typeof constant === "number" || typeof constant === "bigint")
    return { constant, number: number(constant), mayBeInt };
  if (constant instanceof Date) return { constant, time: number(constant.getTime()) };
  if (length !== undefined && length % 1_000_000n === 0n) return { constant, span: number(length / 1_000_000n) };
  // By way of text, which every driver sends as it is.
  const json = `${parameters.text(jsonOf(constant))}::jsonb`;
  return { constant, [Array.isArray(constant) ? "list" : "map"]: json, mayBeInt };
}
