import { sortedIds } from "../ids.js";
import { refusal, type Refusal } from "../refusal.js";
import { formatInstant, type Instant } from "../time/instant.js";
import { quote } from "../words.js";
import type { Claim, Situation } from "./claims.js";
import type { Constraint } from "./records.js";

export interface Breach {
  readonly constraint: Constraint;
  /** Who would have what, and what is allowed. */
  readonly what: string;
  /** The people whom `what` names, and the permissions that it is about. */
  readonly users?: readonly string[];
  readonly permissions?: readonly string[];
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
  const told = new Map<string, Map<string, Breach>>();
  for (const breach of breaches) {
    const { id } = breach.constraint;
    told.set(id, (told.get(id) ?? new Map<string, Breach>()).set(breach.what, breach));
  }
  return Array.from(told, ([constraint, cases]) => {
    const more = cases.size > MOST_TOLD ? ` That is ${MOST_TOLD} of ${cases.size} such cases.` : "";
    const some = [...cases.values()].slice(0, MOST_TOLD);
    const message = `This would break constraint ${quote(constraint)}. ${some.map(({ what }) => what).join(" ")}${more}`;
    const all = (field: "users" | "permissions") => sortedIds(some.flatMap((breach) => breach[field] ?? []));
    return refusal("CONSTRAINT_VIOLATED", message, {
      constraint,
      users: all("users"),
      permissions: all("permissions"),
    });
  });
}
