import { refusal, type Refusal } from "../refusal.js";
import { formatInstant, type Instant } from "../time/instant.js";
import { quote } from "../words.js";
import type { Claim, Situation } from "./claims.js";
import type { Constraint } from "./records.js";

export interface Breach {
  readonly constraint: Constraint;
  /** Who would have what, and what is allowed. */
  readonly what: string;
  /** The grants that take part. None, if a role breaks it on its own. */
  readonly claims: readonly Claim[];
  /** How many people, at the least, must give something up before it is mended. One, if left out. */
  readonly excess?: number;
}

/** Says where and when, if that is not everywhere and now. */
export function describeSituation({ at, scope }: Omit<Situation, "claims">, now: Instant): string {
  return (scope === null ? "" : ` in ${quote(scope)}`) + (at > now ? ` from ${formatInstant(at)}` : "");
}

const MOST_TOLD = 3;

/** One refusal for each constraint that is broken. */
export function breachRefusals(breaches: readonly Breach[]): Refusal[] {
  const told = new Map<string, Set<string>>();
  for (const { constraint, what } of breaches)
    told.set(constraint.id, (told.get(constraint.id) ?? new Set<string>()).add(what));
  return Array.from(told, ([constraint, whats]) => {
    const more = whats.size > MOST_TOLD ? ` That is ${MOST_TOLD} of ${whats.size} such cases.` : "";
    const message = `This would break constraint ${quote(constraint)}. ${[...whats].slice(0, MOST_TOLD).join(" ")}${more}`;
    return refusal("CONSTRAINT_VIOLATED", message, { constraint });
  });
}
