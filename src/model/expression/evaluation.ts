import { isObject } from "../json.js";
import { fieldOf, TIMESTAMP, type Fields, type Shape } from "./variables.js";

/** What one evaluation may spend. A step is about one operator, or one function, in one turn of a loop. */
export const BUDGET = 100_000;
const STEPS_PER_ITEM = 1 / 4;
export const STEPS_PER_CHARACTER = 1 / 8;

/** A variable and the fields that lead into it, such as `resource`, `attrs`, `owner`. */
export type Path = readonly string[];

// Made once, because a loop may meet them at every turn, and making an error is slow.
const OVER_BUDGET = new Error("The expression is over its budget.");
const MISSING = new Error("The expression reads something that is not there.");

/** One run of one expression: its way into the data, and the count of what it has spent. */
export class Evaluation {
  #left: number;
  readonly #read: unknown[] = [];

  constructor(
    private readonly variables: object,
    private readonly shapes: Fields,
    private readonly paths: readonly Path[],
    budget = BUDGET,
  ) {
    this.#left = budget;
  }

  get left(): number {
    return this.#left;
  }

  /** CEL lets `||`, `&&`, `all` and `exists` absorb an error, so the caller must ask this afterwards. */
  get overBudget(): boolean {
    return this.#left < 0;
  }

  spend(steps: number): void {
    this.#left -= steps;
    if (this.#left < 0) throw OVER_BUDGET;
  }

  /** Pays for a whole value, counting a shared part as often as it occurs. */
  spendOn(value: unknown): void {
    if (typeof value === "string" || value instanceof Uint8Array) this.spend(value.length * STEPS_PER_CHARACTER);
    else if (typeof value === "object" && value !== null) {
      const parts: unknown = value instanceof Map ? [...value.keys(), ...value.values()] : value;
      const items: unknown[] = Array.isArray(parts) ? parts : isObject(parts) ? Object.values(parts) : [];
      this.spend(items.length * STEPS_PER_ITEM);
      for (const item of items) this.spendOn(item);
    }
  }

  read(index: number): unknown {
    if (this.#read[index] !== undefined) return this.#read[index];
    const { value, shape } = this.#follow(index);
    if (value === undefined) throw MISSING;
    return (this.#read[index] = this.#convert(value, shape));
  }

  has(index: number): boolean {
    return this.#follow(index).value !== undefined;
  }

  /** Only the last field may be missing. */
  #follow(index: number): { value: unknown; shape: Shape | undefined } {
    let value: unknown = this.variables;
    let shape: Shape | undefined = this.shapes;
    for (const field of this.paths[index] ?? []) {
      if (typeof value !== "object" || value === null || Array.isArray(value)) throw MISSING;
      shape = fieldOf(shape, field);
      value = select(value, field, shape);
    }
    return { value, shape };
  }

  /** The CEL library tells types by `constructor`, which is an ordinary key to us, so it is given Maps. */
  #convert(value: unknown, shape?: Shape): unknown {
    if (shape === TIMESTAMP) return new Date(value as number);
    this.spend(typeof value === "string" ? value.length * STEPS_PER_CHARACTER : STEPS_PER_ITEM);
    if (typeof value !== "object" || value === null) return value ?? null;
    if (Array.isArray(value)) return value.map((item) => this.#convert(item));
    const map = new Map<string, unknown>();
    // Sorted, so that an answer never depends on the order in which a store kept the keys.
    for (const field of Object.keys(typeof shape === "object" ? shape : value).sort()) {
      const inner = select(value, field, fieldOf(shape, field));
      if (inner !== undefined) map.set(field, this.#convert(inner, fieldOf(shape, field)));
    }
    return map;
  }
}

function select(from: object, field: string, declared: Shape | undefined): unknown {
  if (declared === undefined && !Object.hasOwn(from, field)) return undefined;
  const value = (from as Record<string, unknown>)[field];
  // A resource without an id has no such field, so that `resource.id != 'x'` fails instead of allowing.
  return value === null && declared === "string" ? undefined : value;
}
