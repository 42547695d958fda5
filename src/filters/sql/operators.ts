import { untranslatable, type Parameters } from "./parameters.js";
import {
  arePresent,
  bytewise,
  doubleOf,
  firstOf,
  joined,
  paired,
  typesOf,
  UNKNOWN,
  when,
  type Value,
} from "./value.js";

/** Values of different types are unequal, and that is no failure. */
export function equal(a: Value, b: Value): string {
  const tests = typesOf(a).flatMap(
    (type) =>
      paired(a[type], b[type], (x, y) => {
        if (type !== "text") return `(${x} = ${y})`;
        const exactly = `(${bytewise(x)} = ${y})`;
        // The first test lets an ordinary index on the column serve.
        return !a.json && b.constant !== undefined ? `(${x} = ${y} AND ${exactly})` : exactly;
      }) ?? [],
  );
  const [only] = tests;
  if (only && typesOf(a).length === 1 && typesOf(b).length === 1) return only;
  return when(arePresent(a, b), firstOf([...tests, "FALSE"]) ?? UNKNOWN);
}

/** Whether a value is one of some constants. Undefined unless all are strings, numbers, booleans or null. */
export function amongConstants(item: Value, items: readonly unknown[], parameters: Parameters): string | undefined {
  if (items.some((each) => typeof each === "object" && each !== null)) return undefined;
  const texts = items.filter((each) => typeof each === "string");
  const numbers = items.filter((each) => typeof each === "number" || typeof each === "bigint").map(doubleOf);
  const bools = [...new Set(items.filter((each) => typeof each === "boolean"))];
  const tests = [
    item.text && texts.length > 0 && `(${bytewise(item.text)} = ANY(${parameters.add(texts, "text[]")}))`,
    item.number && numbers.length > 0 && `(${item.number} = ANY(${parameters.add(numbers, "float8[]")}))`,
    item.bool && bools.length > 0 && `(${item.bool} IN (${bools.join(", ")}))`,
    items.includes(null) && item.nil,
  ].filter((test) => typeof test === "string");
  const [only] = tests;
  return only && typesOf(item).length === 1 ? only : when(arePresent(item), firstOf([...tests, "FALSE"]) ?? UNKNOWN);
}

const isBelowSurrogates = ({ constant }: Value) => typeof constant === "string" && !/[\ud800-\uffff]/.test(constant);

/** Checks order text by UTF-16 code unit, which puts U+E000 to U+FFFF after every higher code point. */
function inUnitOrder(text: string, parameters: Parameters): string {
  const highest = "\u{10ffff}";
  const cleared = `replace(${bytewise(text)}, ${parameters.text(highest)}, ${parameters.text(`${highest}\u0001`)})`;
  return `regexp_replace(${cleared}, ${parameters.text("([\ue000-\uffff])")}, ${parameters.text(`${highest}\\1`)}, 'g')`;
}

/** Values of different types have no order, and fail. */
export function ordered(operator: string, a: Value, b: Value, parameters: Parameters): string {
  const compare = (x: string, y: string) => `(${x} ${operator} ${y})`;
  const sortable = (text: string) => ([a, b].some(isBelowSurrogates) ? bytewise(text) : inUnitOrder(text, parameters));
  return (
    firstOf([
      paired(a.text, b.text, (x, y) => compare(sortable(x), sortable(y))),
      ...(["number", "bool", "time", "span"] as const).map((type) => paired(a[type], b[type], compare)),
    ]) ?? UNKNOWN
  );
}

/** Past 2^53 a double loses what an int keeps, and never overflows as one does. So there it fails, which cannot allow. */
function exactInt(number: string): string {
  const most = 2 ** 53;
  return `NULLIF(NULLIF(LEAST(GREATEST(${number}, -${most}), ${most}), ${most}), -${most})`;
}

export function arithmetic(operator: string, a: Value, b: Value): Value {
  const apply = (x: string, y: string) => `(${x} ${operator} ${y})`;
  const concatenate = (x: string, y: string) => `(${x} || ${y})`;
  const areInts = a.mayBeInt === true && b.mayBeInt === true;
  const isByConstant = ["number", "bigint"].includes(typeof b.constant) && Number(b.constant) !== 0;
  if (operator === "%" || (operator === "/" && (areInts || !isByConstant))) {
    throw untranslatable("it takes a remainder, divides whole numbers, or divides by an attribute or by zero");
  }
  const number = paired(a.number, b.number, (x, y) => (areInts ? exactInt(apply(x, y)) : apply(x, y)));
  if (operator === "*" || operator === "/") return { number, mayBeInt: areInts };
  const [later, spans] = [paired(a.time, b.span, apply), paired(a.span, b.span, apply)];
  if (operator === "-") {
    return { number, mayBeInt: areInts, time: later, span: firstOf([spans, paired(a.time, b.time, apply)]) };
  }
  const list = paired(a.list, b.list, concatenate);
  return {
    number,
    mayBeInt: areInts || (list !== undefined && (a.mayBeInt === true || b.mayBeInt === true)),
    text: paired(a.text, b.text, (x, y) => concatenate(bytewise(x), y)),
    list,
    time: firstOf([later, paired(a.span, b.time, apply)]),
    span: spans,
  };
}

/** None of these is LIKE, so `%`, `_` and `\` are ordinary characters. */
export const TEXT_TESTS = new Map<string, (text: string, part: string) => string>([
  ["startsWith", (text, part) => `starts_with(${bytewise(text)}, ${part})`],
  ["endsWith", (text, part) => `(right(${bytewise(text)}, char_length(${part})) = ${part})`],
  ["contains", (text, part) => `(strpos(${bytewise(text)}, ${part}) > 0)`],
]);

export function sizeOf({ text, list, map }: Value): Value {
  const size = firstOf([
    text && `char_length(${text})`,
    list && `jsonb_array_length(${list})`,
    map && when(`${map} IS NOT NULL`, `(SELECT count(*) FROM jsonb_object_keys(${map}))`),
  ]);
  return { number: size && `(${size})::float8`, mayBeInt: true };
}

const RFC_3339 =
  "^([0-9]{4})-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])[Tt ]([01][0-9]|2[0-3]):([0-5][0-9]):([0-5][0-9]|60)" +
  "(?:[.]([0-9]{1,9}))?(?:[Zz]|([+-])([01][0-9]|2[0-3]):([0-5][0-9]))$";
const RANGE = `BETWEEN ${Date.parse("0000-01-01T00:00:00Z")} AND ${Date.parse("9999-12-31T23:59:59.999Z")}`;

/** A cast would abort the whole query at one bad row, and would accept "yesterday". */
function parsedTime(text: string, parameters: Parameters): string {
  // PostgreSQL has no year 0, and the calendar repeats every 400 years.
  const day = "(make_date(m[1]::int + 400, m[2]::int, 1) + (m[3]::int - 1))";
  const offset = "COALESCE((m[8] || '1')::int * (m[9]::int * 60 + m[10]::int), 0)";
  const minutes = `((${day} - DATE '2370-01-01')::float8 * 1440 + m[4]::int * 60 + m[5]::int - ${offset})`;
  const time = `${minutes} * 60000 + LEAST(m[6]::int, 59) * 1000 + rpad(COALESCE(m[7], ''), 3, '0')::int`;
  const match = `regexp_match(${bytewise(text)}, ${parameters.text(RFC_3339)})`;
  const parsed = when(joined("AND", [`extract(day FROM ${day}) = m[3]::int`, `${time} ${RANGE}`]), time);
  return `(SELECT ${parsed} FROM (SELECT ${match} OFFSET 0) AS locum_time(m))`;
}

export function timestampOf({ text, number }: Value, parameters: Parameters): Value {
  const milliseconds = number && when(`abs(${number}) < 1e15`, `trunc(${number} * 1000)`);
  return {
    time: firstOf([
      text && parsedTime(text, parameters),
      milliseconds && when(`${milliseconds} ${RANGE}`, milliseconds),
    ]),
  };
}
