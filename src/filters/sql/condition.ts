import { argument, FAILS, pathIn, print, quote, type Term } from "../../model/index.js";
import type { Columns } from "./columns.js";
import { amongConstants, arithmetic, equal, ordered, sizeOf, TEXT_TESTS, timestampOf } from "./operators.js";
import { untranslatable, type Parameters } from "./parameters.js";
import {
  arePresent,
  constantOf,
  firstOf,
  fromJson,
  joined,
  mapped,
  paired,
  toJson,
  TYPES,
  UNKNOWN,
  when,
  type Value,
} from "./value.js";

/** An operand is written once for each type that it may have, so nesting multiplies. */
const LONGEST = 4_000_000;

/** What a loop comes to, from the `outcome` of each turn. */
const VERDICTS = new Map([
  ["exists", "CASE WHEN bool_or(outcome) THEN TRUE WHEN count(outcome) = count(*) THEN FALSE END"],
  ["all", "CASE WHEN NOT bool_and(outcome) THEN FALSE WHEN count(outcome) = count(*) THEN TRUE END"],
  ["exists_one", "CASE WHEN count(outcome) = count(*) THEN count(*) FILTER (WHERE outcome) = 1 END"],
]);

const isAttrs = (operand: Term) => operand.op === "field" && pathIn(operand)?.join() === "resource,attrs";
const elementsOf = (list: string) => `jsonb_array_elements(${list})`;

/** Writes a residue as SQL that is TRUE for exactly the rows of which it is true. */
export class Translation {
  private readonly locals = new Map<string, Value>();
  private aliases = 0;

  constructor(
    private readonly columns: Columns,
    private readonly parameters: Parameters,
  ) {}

  test(whole: Term): string {
    return this.value(whole).bool ?? UNKNOWN;
  }

  private value(whole: Term): Value {
    const value = whole === FAILS ? {} : this.translate(whole);
    if (TYPES.some((type) => (value[type]?.length ?? 0) > LONGEST)) throw untranslatable("it is too large");
    return value;
  }

  private translate(whole: Term): Value {
    const { op, name, args } = whole;
    const operand = (index: number) => this.value(argument(whole, index));
    switch (op) {
      case "value":
        return constantOf(whole.value, this.parameters);
      case "local":
        return this.locals.get(name) ?? {};
      case "field":
        return this.field(whole);
      case "has":
        return { bool: this.has(whole) };
      case "[]":
        return this.entry(operand(0), operand(1));
      case "&&":
      case "||":
        return {
          bool: joined(
            op === "&&" ? "AND" : "OR",
            args.map((each) => this.test(each)),
          ),
        };
      case "!_":
        return { bool: `(NOT ${this.test(argument(whole, 0))})` };
      case "==":
        return { bool: equal(operand(0), operand(1)) };
      case "!=":
        return { bool: `(NOT ${equal(operand(0), operand(1))})` };
      case "<":
      case "<=":
      case ">":
      case ">=":
        return { bool: ordered(op, operand(0), operand(1), this.parameters) };
      case "in":
        return { bool: this.among(argument(whole, 0), argument(whole, 1)) };
      case "+":
      case "-":
      case "*":
      case "/":
      case "%":
        return arithmetic(op, operand(0), operand(1));
      case "-_": {
        const { number, mayBeInt } = operand(0);
        return { number: number && `(- ${number})`, mayBeInt };
      }
      case "?:":
        return choice(this.test(argument(whole, 0)), operand(1), operand(2));
      case "list": {
        const items = args.map((each) => this.value(each));
        const list = when(arePresent(...items), `to_jsonb(ARRAY[${items.map(toJson).join(", ")}])`);
        return { list, mayBeInt: items.some(({ mayBeInt }) => mayBeInt) };
      }
      case "bind": {
        const value = operand(1);
        this.locals.set(argument(whole, 0).name, value);
        return mapped(operand(2), (sql) => when(arePresent(value), sql));
      }
      case "loop":
        return { bool: this.loop(whole) };
      case "call":
      case "method":
        return this.call(whole);
      default:
        throw untranslatable(`it uses ${quote(print(whole))}`);
    }
  }

  private field(whole: Term): Value {
    const [owner, { name }] = [argument(whole, 0), whole];
    if (isAttrs(owner)) return this.columns.attribute(name, this.parameters);
    if (isAttrs(whole)) return this.columns.allAttributes();
    if (pathIn(whole)?.join() === "resource,id") return { text: this.columns.id };
    return this.entry(this.value(owner), constantOf(name, this.parameters));
  }

  /** Along a path it fails on an owner that is no map; elsewhere it is false of one. */
  private has(whole: Term): string {
    const owner = argument(whole, 0);
    if (isAttrs({ ...whole, op: "field" })) return "TRUE";
    const isThere = arePresent(this.field({ ...whole, op: "field" }));
    if (isAttrs(owner) || owner.op === "id") return isThere;
    const value = this.value(owner);
    return when(arePresent(pathIn(whole) ? { map: value.map } : value), isThere);
  }

  private entry({ map, list, json, mayBeInt }: Value, { text, number }: Value): Value {
    const found = firstOf([
      // `->` with text gives NULL on all but an object, so the test of the type can be spared.
      paired(json ?? map, text, (owner, key) => `(${owner} -> ${key})`),
      paired(list, number, (owner, at) =>
        when(`${at} BETWEEN 0 AND 1e9 AND ${at} = trunc(${at})`, `${owner} -> ${at}::int`),
      ),
    ]);
    return found ? { ...fromJson(`(${found})`), mayBeInt } : {};
  }

  private among(needle: Term, haystack: Term): string {
    if (isAttrs(haystack) && typeof needle.value === "string") {
      return arePresent(this.columns.attribute(needle.value, this.parameters));
    }
    const item = this.value(needle);
    const listed = Array.isArray(haystack.value) && amongConstants(item, haystack.value, this.parameters);
    if (listed) return listed;
    const { list, map } = this.value(haystack);
    const alias = this.alias();
    const isItem = equal(item, fromJson(`${alias}.${alias}`));
    const test = firstOf([
      list &&
        when(`${list} IS NOT NULL`, `EXISTS (SELECT FROM ${elementsOf(list)} AS ${alias}(${alias}) WHERE ${isItem})`),
      map && when(`${map} IS NOT NULL`, item.text ? `((${map} -> ${item.text}) IS NOT NULL)` : "FALSE"),
    ]);
    return when(arePresent(item), test ?? UNKNOWN);
  }

  private loop(whole: Term): string {
    const verdict = VERDICTS.get(whole.name);
    if (!verdict) throw untranslatable(`it calls ${whole.name}()`);
    const { list, map, time, span, mayBeInt } = this.value(argument(whole, 1));
    if (time ?? span) throw untranslatable("it loops over a timestamp or a duration");
    const keys = map && `(SELECT COALESCE(jsonb_agg(key), '[]') FROM jsonb_object_keys(${map}) AS locum_keys(key))`;
    const range = firstOf([list, map && keys && when(`${map} IS NOT NULL`, keys)]);
    if (!range) return UNKNOWN;
    const alias = this.alias();
    this.locals.set(argument(whole, 0).name, { ...fromJson(`${alias}.${alias}`), mayBeInt });
    const turns = `SELECT ${this.test(argument(whole, 2))} FROM ${elementsOf(range)} AS ${alias}(${alias})`;
    return when(`${range} IS NOT NULL`, `(SELECT ${verdict} FROM (${turns}) AS locum_turns(outcome))`);
  }

  private call(whole: Term): Value {
    const { name } = whole;
    const operand = (index: number) => this.value(argument(whole, index));
    const test = TEXT_TESTS.get(name);
    if (test) return { bool: paired(operand(0).text, operand(1).text, test) };
    if (name === "dyn") return operand(0);
    if (name === "size") return sizeOf(operand(0));
    if (name === "timestamp") return timestampOf(operand(0), this.parameters);
    throw untranslatable(`it calls ${name}() on an attribute`);
  }

  /** Also the name of its one column, so that it hides none of the caller's. */
  private alias(): string {
    return `locum_${++this.aliases}`;
  }
}

function choice(condition: string, yes: Value, no: Value): Value {
  const either = mapped({ ...yes, ...mapped(no, (sql) => sql) }, (_, type) => {
    return `CASE ${condition} WHEN TRUE THEN ${yes[type] ?? "NULL"} WHEN FALSE THEN ${no[type] ?? "NULL"} END`;
  });
  return { ...either, mayBeInt: yes.mayBeInt === true || no.mayBeInt === true };
}
