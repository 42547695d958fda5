import type { Grant } from "../grants/records.js";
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

/** A delegation is never finer than its source, so its own level stands for the whole path, whatever is spliced out. */
export const levelOfGrant = (grant: Grant) => (grant.kind === "delegation" ? (grant.level ?? null) : null);
