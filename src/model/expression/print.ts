import { isObject } from "../json.js";
import { formatInstant, parseInstant } from "../time/instant.js";
import { argument, type Term } from "./term.js";

const BILLION = 1_000_000_000n;

/** The length of one of the library's durations, whose class it does not export. */
export function nanosecondsOf(value: unknown): bigint | undefined {
  if (typeof value !== "object" || value === null || !("seconds" in value && "nanos" in value)) return undefined;
  const { seconds, nanos } = value;
  return typeof seconds === "bigint" && typeof nanos === "number" ? seconds * BILLION + BigInt(nanos) : undefined;
}

/** A double keeps its point, since `7 / 2` and `7.0 / 2` differ. */
function double(value: number): string {
  if (!Number.isFinite(value)) return `double("${value}")`;
  const digits = Object.is(value, -0) ? "-0" : String(value);
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}

const hex = (code: number, width: number) => code.toString(16).padStart(width, "0");

function quoted(text: string): string {
  const escaped = (found: string) =>
    found === '"' || found === "\\" ? `\\${found}` : `\\u${hex(found.charCodeAt(0), 4)}`;
  return `"${text.replace(/["\\\p{Cc}]/gu, escaped)}"`;
}

/** By default CEL wants the items of a literal to be of one type. */
function items(values: readonly unknown[]): string[] | undefined {
  const isUniform = values.every((value) => typeof value !== "object" && typeof value === typeof values[0]);
  const texts = values.map(literalOf);
  if (!texts.every((text) => text !== undefined)) return undefined;
  return isUniform ? texts : texts.map((text) => `dyn(${text})`);
}

/** A value as CEL. Undefined for the few that no literal gives back exactly, such as a type. */
export function literalOf(value: unknown): string | undefined {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "number") return double(value);
  if (typeof value === "boolean" || typeof value === "bigint" || value === null) return String(value);
  if (value instanceof Uint8Array) return `b"${Array.from(value, (byte) => `\\x${hex(byte, 2)}`).join("")}"`;
  if (value instanceof Date) {
    return parseInstant(value) === undefined ? undefined : `timestamp("${formatInstant(value.getTime())}")`;
  }
  if (Array.isArray(value)) {
    const texts = items(value);
    return texts && `[${texts.join(", ")}]`;
  }
  if (value instanceof Map) {
    const keys = [...value.keys()] as string[];
    const texts = items([...value.values()])?.map((text, i) => `${quoted(keys[i] ?? "")}: ${text}`);
    return texts && `{${texts.join(", ")}}`;
  }
  const length = nanosecondsOf(value);
  if (length !== undefined) return `duration("${length % BILLION === 0n ? `${length / BILLION}s` : `${length}ns`}")`;
  const unsigned = typeof value === "object" && "value" in value ? value.value : undefined;
  return typeof unsigned === "bigint" && !isObject(value) ? `${unsigned}u` : undefined;
}

const TIGHTNESS = new Map(
  [["?:"], ["||"], ["&&"], ["==", "!=", "<", "<=", ">", ">=", "in"], ["+", "-"], ["*", "/", "%"], ["!_", "-_"]].flatMap(
    (operators, level) => operators.map((operator) => [operator, level] as const),
  ),
);
const TIGHTEST = 7;

const isName = (text: string) => /^[A-Za-z_]\w*$/.test(text) && !["true", "false", "null", "in"].includes(text);

/** With `untyped`, every value is written inside `dyn()`, so that a mismatch of types is left until it runs. */
export function print(whole: Term, untyped = false): string {
  const text = (each: Term) => print(each, untyped);
  const list = (terms: readonly Term[]) => terms.map(text).join(", ");
  const level = TIGHTNESS.get(whole.op) ?? TIGHTEST;
  const operand = (index: number) => {
    const each = argument(whole, index);
    const isLoose = (TIGHTNESS.get(each.op) ?? Infinity) <= level;
    const isNumber = typeof each.value === "number" || typeof each.value === "bigint";
    return isLoose || (isNumber && level >= TIGHTEST - 1) ? `(${text(each)})` : text(each);
  };
  // As in `items`: a value beside something unknown must not give the literal a type.
  const member = (each: Term) => (each.op === "value" ? print(each, true) : text(each));
  const { op, name, args, value } = whole;
  switch (op) {
    case "value":
      return untyped ? `dyn(${literalOf(value) ?? ""})` : (literalOf(value) ?? "");
    case "id":
    case "local":
      return name;
    case "field":
      return isName(name) ? `${operand(0)}.${name}` : `${operand(0)}[${quoted(name)}]`;
    case "has":
      return `has(${operand(0)}.${name})`;
    case "[]":
      return `${operand(0)}[${list(args.slice(1))}]`;
    case "call":
      return `${name}(${list(args)})`;
    case "method":
      return `${operand(0)}.${name}(${list(args.slice(1))})`;
    case "loop":
      return `${operand(1)}.${name}(${list(args.toSpliced(1, 1))})`;
    case "bind":
      return `cel.bind(${list(args)})`;
    case "list":
      return `[${args.map(member).join(", ")}]`;
    case "map":
      return `{${args.flatMap((key, i) => (i % 2 ? [] : `${print(key)}: ${member(argument(whole, i + 1))}`)).join(", ")}}`;
    case "!_":
    case "-_":
      return op.charAt(0) + operand(0);
    case "?:":
      return `${operand(0)} ? ${operand(1)} : ${operand(2)}`;
    default:
      return args.map((_, index) => operand(index)).join(` ${op} `);
  }
}
