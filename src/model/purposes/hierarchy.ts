import { closure } from "../catalogue/graphs.js";
import type { State } from "../state/state.js";

const including = ({ purposes }: State, id: string) => purposes.where("included", id).map((purpose) => purpose.id);

/** A purpose and all that include it, at any depth. */
export function atOrAbove(state: State, purpose: string): Set<string> {
  return closure([purpose], (id) => including(state, id));
}

export function isAtOrBelow(state: State, purpose: string, others: readonly string[]): boolean {
  if (others.includes(purpose)) return true;
  const above = atOrAbove(state, purpose);
  return others.some((other) => above.has(other));
}

/** The purpose, then those that include it, then those that include one of them; each where it is nearest. */
export function* outwardFrom(state: State, purpose: string): Generator<string[]> {
  const seen = new Set([purpose]);
  for (let ring = [purpose]; ring.length > 0;) {
    yield ring;
    ring = ring.flatMap((id) => including(state, id)).filter((id) => seen.size < seen.add(id).size);
  }
}
