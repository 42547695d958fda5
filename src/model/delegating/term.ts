import type { Delegation } from "../grants/records.js";
import { formatInstant, type Instant } from "../time/instant.js";
import { contains, intersect, since, type Periods } from "../time/periods.js";
import { listPhrases } from "../words.js";
import type { DelegationRule } from "./records.js";

/* A rule's `validity` is its term: the time inside which its delegations lie. */

/** Where a term with no `from` begins. No write is older. */
export const OUTSET: Instant = 0;

/** A term as people write it, where a start that was left out is null. */
export function termAsWritten(term: Periods): { from: Instant | null; until: Instant | null }[] {
  return term.map(({ from, until }) => ({ from: from === OUTSET ? null : from, until }));
}

/** The part of some periods that is inside a rule's term. There may be none. */
export function insideTerm(rule: DelegationRule | undefined, periods: Periods): Periods {
  return rule?.validity ? intersect(periods, rule.validity) : periods;
}

/** Time that has passed is not asked about, so a term may be moved on under a delegation that has begun. */
export function keepsToTerm({ validity }: DelegationRule, { periods }: Delegation, now: Instant): boolean {
  return !validity || contains(validity, since(periods, now));
}

/** The rest of a sentence that begins with the rule. */
export function describeTerm({ validity = [] }: DelegationRule, now: Instant): string {
  const left = validity
    .filter(({ until }) => until === null || until > now)
    .map(({ from, until }) =>
      [from > now && `from ${formatInstant(from)}`, until !== null && `until ${formatInstant(until)}`]
        .filter(Boolean)
        .join(" "),
    );
  return left.length > 0
    ? `allows only time ${listPhrases(left, "or")}; ask for time inside that`
    : "has a term that is over; an administrator must renew its `validity`";
}
