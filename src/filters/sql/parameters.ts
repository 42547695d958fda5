import { certain, LocumError } from "../../model/index.js";

export type Parameter = string | number | string[] | number[];

const MOST_PARAMETERS = 65_535;
/** No SQL can hold this character, so no column's can be taken for a mark. */
export const MARK = "\0";

export function untranslatable(what: string): LocumError {
  return new LocumError(
    "UNTRANSLATABLE",
    `A condition cannot be written as SQL: ${what}. Rewrite it, or filter with clausesToPredicate.`,
  );
}

export function storable(text: string): string {
  if (text.includes("\0") || !text.isWellFormed()) throw untranslatable("it holds text that PostgreSQL cannot");
  return text;
}

/** Values are numbered last, because some SQL is built and then not needed, and PostgreSQL refuses an unused parameter. */
export class Parameters {
  private readonly marks = new Map<string, string>();
  private readonly values: Parameter[] = [];

  add(value: Parameter, type: "text" | "float8" | "text[]" | "float8[]"): string {
    for (const each of [value].flat()) if (typeof each === "string") storable(each);
    const key = `${type} ${typeof value === "number" ? value : JSON.stringify(value)}`;
    const mark = this.marks.get(key) ?? `${MARK}${this.values.push(value) - 1}${MARK}::${type}`;
    this.marks.set(key, mark);
    return mark;
  }

  text(value: string): string {
    return this.add(value, "text");
  }

  finish(sql: string, first: number): { text: string; values: Parameter[] } {
    const numbers = new Map<string, number>();
    const pieces = sql.split(MARK).map((piece, i) => {
      if (i % 2 === 0) return piece;
      const number = numbers.get(piece) ?? first + numbers.size;
      numbers.set(piece, number);
      return `$${number}`;
    });
    if (first + numbers.size - 1 > MOST_PARAMETERS) throw untranslatable(`it takes over ${MOST_PARAMETERS} parameters`);
    const values = Array.from(numbers.keys(), (index) => certain(this.values[Number(index)], "a parameter"));
    return { text: pieces.join(""), values };
  }
}
