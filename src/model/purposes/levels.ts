import { GENERALIZATIONS, type Generalization } from "./records.js";

/** Null, which asks for no generalization, ranks with LOW. */
export const coarseness = (level: Generalization | null) => (level === null ? 0 : GENERALIZATIONS.indexOf(level));

export const isCoarser = (a: Generalization | null, b: Generalization | null) => coarseness(a) > coarseness(b);

export function coarser<Level extends Generalization | null>(
  a: Level,
  b: Generalization | null,
): Level | Generalization {
  return b !== null && (a === null || isCoarser(b, a)) ? b : a;
}
