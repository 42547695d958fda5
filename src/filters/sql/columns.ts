import { nearest, quote } from "../../model/index.js";
import { invalid, isRecord } from "../clauses.js";
import { MARK, untranslatable, type Parameters } from "./parameters.js";
import { fromJson, when, type Value } from "./value.js";

/** Where one attribute is kept. */
export interface SqlColumn {
  /** A column, or any expression over the row. It goes into the query as it is, so it must never come from a user. */
  readonly sql: string;
  readonly type: "text" | "number" | "boolean" | "timestamptz" | "array" | "jsonb";
  /** What NULL stands for: an attribute that the resource lacks, as by default, or one whose value is null. */
  readonly ifNull?: "missing" | "null" | undefined;
}

export interface SqlOptions {
  /** SQL for the resource's id, which is its whole path. */
  readonly id: string;
  readonly attrs?: Readonly<Record<string, SqlColumn>> | undefined;
  /** SQL for a jsonb object with every attribute that is not in `attrs`. */
  readonly otherAttrs?: string | undefined;
  /** The number of the first placeholder. 1 if left out. */
  readonly firstParameter?: number | undefined;
}

const READERS: Record<SqlColumn["type"], (sql: string) => Value> = {
  text: (sql) => ({ text: `${sql}::text` }),
  // By way of text, as a driver reads it: a `real` 0.1 widens to another double. PostgreSQL puts NaN above all numbers.
  number: (sql) => ({ number: `NULLIF(${sql}::text::float8, 'NaN')` }),
  boolean: (sql) => ({ bool: `${sql}::boolean` }),
  timestamptz: (sql) => ({ text: `to_char(${sql} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')` }),
  array: (sql) => ({ list: `to_jsonb(${sql})` }),
  jsonb: (sql) => fromJson(`${sql}::jsonb`),
};

function oneOf<Name extends string>(value: unknown, names: readonly Name[], what: string): Name {
  const found = names.find((name) => name === value);
  if (found !== undefined) return found;
  const meant = typeof value === "string" ? nearest(value, names) : undefined;
  throw invalid(`${what} must be one of ${names.join(", ")}.${meant ? ` Did you mean ${quote(meant)}?` : ""}`);
}

function recordOf(value: unknown, keys: readonly string[], what: string): Record<string, unknown> {
  if (!isRecord(value)) throw invalid(`${what} must be an object.`);
  for (const key in value) oneOf(key, keys, `${what} cannot have ${quote(key)}: each key`);
  return value;
}

function sqlOf(value: unknown, what: string): string {
  if (typeof value === "string" && value.trim() !== "" && !value.includes(MARK)) return `(${value})`;
  throw invalid(`${what} must be SQL, such as a column's name.`);
}

function columnOf(name: string, column: unknown): Value {
  const what = `attribute ${quote(name)}`;
  const { sql, type, ifNull = "missing" } = recordOf(column, ["sql", "type", "ifNull"], `The column of ${what}`);
  const source = sqlOf(sql, `The \`sql\` of ${what}`);
  const read = READERS[oneOf(type, Object.keys(READERS) as SqlColumn["type"][], `The \`type\` of ${what}`)];
  if (oneOf(ifNull, ["missing", "null"], `The \`ifNull\` of ${what}`) === "missing") return read(source);
  if (type === "jsonb") return read(`COALESCE(${source}::jsonb, 'null'::jsonb)`);
  return { ...read(source), nil: when(`${source} IS NULL`, "TRUE") };
}

/** How a row stands for a resource. */
export class Columns {
  /** In NFC and compared by code point, as ids are. */
  readonly id: string;
  readonly firstParameter: number;
  private readonly attrs: ReadonlyMap<string, Value>;
  private readonly others: string | undefined;

  constructor(options: SqlOptions) {
    const keys = ["id", "attrs", "otherAttrs", "firstParameter"];
    const { id, attrs = {}, otherAttrs, firstParameter = 1 } = recordOf(options, keys, "The options");
    this.id = `(normalize(${sqlOf(id, "`id`")}::text, NFC) COLLATE "C")`;
    if (!isRecord(attrs)) throw invalid("`attrs` must be an object with a column for each attribute.");
    this.attrs = new Map(Object.entries(attrs).map(([name, column]) => [name, columnOf(name, column)]));
    this.others = otherAttrs === undefined ? undefined : `${sqlOf(otherAttrs, "`otherAttrs`")}::jsonb`;
    if (typeof firstParameter !== "number" || !Number.isSafeInteger(firstParameter) || firstParameter < 1) {
      throw invalid("`firstParameter` must be a whole number above 0.");
    }
    this.firstParameter = firstParameter;
  }

  /** One that has no column is not taken for missing, which would make `!has(…)` true of every row. */
  attribute(name: string, parameters: Parameters): Value {
    const column = this.attrs.get(name);
    if (column) return column;
    if (this.others) return fromJson(`(${this.others} -> ${parameters.text(name)})`);
    throw untranslatable(
      `it reads the attribute ${quote(name)}, which is not in \`attrs\`, and there is no \`otherAttrs\``,
    );
  }

  /** `resource.attrs` as one map. */
  allAttributes(): Value {
    if (this.others && this.attrs.size === 0) {
      return { map: `COALESCE(${fromJson(this.others).map ?? ""}, '{}'::jsonb)` };
    }
    throw untranslatable("it uses `resource.attrs` as a whole, which takes `otherAttrs` and no `attrs`");
  }
}
