import { LocumError, nearest } from "../model/index.js";
import { LIMITS, type Limits } from "./types.js";

export function unknownName(what: string, name: string, known: readonly string[]): LocumError {
  const meant = nearest(name, known);
  const hint = meant === undefined ? `There are: ${known.join(", ")}.` : `Did you mean "${meant}"?`;
  return new LocumError("INVALID", `There is no ${what} "${name}". ${hint}`);
}

/** The defaults, with those that are given in their place. */
export function limitsFrom(given: Partial<Limits> = {}): Limits {
  const set = Object.entries<unknown>(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of set) {
    if (!Object.hasOwn(LIMITS, name)) throw unknownName("limit", name, Object.keys(LIMITS));
    if (!Number.isSafeInteger(value) || (value as number) < 1) {
      throw new LocumError("INVALID", `The limit ${name} must be a whole number above 0.`);
    }
  }
  // The model builds its schemas once for each such object.
  return set.length === 0 ? LIMITS : { ...LIMITS, ...Object.fromEntries(set) };
}
