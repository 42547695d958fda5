import { shortages } from "../constraints/too-few.js";
import { compareIds } from "../ids.js";
import type { State } from "../state/state.js";
import { formatInstant, type Instant } from "../time/instant.js";
import { isPermanent, lastUntil } from "../time/periods.js";
import { describeHolder, describeItems, quote } from "../words.js";
import { each, flatMapped, sorted, type Work } from "../work.js";
import { FINDING_KINDS, type Finding, type FindingKind, type Found } from "./finding.js";
import { equalRoles, missingEdges, redundantEdges, redundantPermissions } from "./on-roles.js";
import { undercutConsent, unusableRules } from "./on-rules.js";
import { unholdableFindings } from "./unholdable.js";

function permanentDelegations({ grants }: State): Work<Found[]> {
  return flatMapped(grants.all(), (grant) => {
    // A handover is meant to be for good, and becomes an assignment.
    if (grant.kind !== "delegation" || grant.request || grant.mode === "HANDOVER" || !isPermanent(grant.periods))
      return [];
    const { id, roles, permissions, rule, delegator, holder } = grant;
    const until = lastUntil(grant.periods);
    const time = until === null ? "with no end" : `for more than a year, until ${formatInstant(until)}`;
    const message = `Delegation ${quote(id)} lends ${describeItems(grant)} from ${quote(delegator)} to ${describeHolder(holder)} ${time}. Shorten it, or make an assignment in its place.`;
    return [{ subject: id, roles, permissions, rules: [rule], grant: id, message }];
  });
}

function* tooFewHolders(state: State, now: Instant): Work<Found[]> {
  return (yield* shortages(state, now)).map(({ constraint: { id, role }, message }) => ({
    subject: id,
    roles: [role],
    constraint: id,
    message,
  }));
}

const FINDERS: Record<FindingKind, (state: State, now: Instant) => Work<Found[]>> = {
  UNHOLDABLE_ROLE: unholdableFindings,
  UNUSABLE_RULE: unusableRules,
  UNDERCUT_CONSENT: undercutConsent,
  TOO_FEW_HOLDERS: tooFewHolders,
  PERMANENT_DELEGATION: permanentDelegations,
  EQUAL_ROLES: equalRoles,
  MISSING_EDGE: missingEdges,
  REDUNDANT_EDGE: redundantEdges,
  REDUNDANT_PERMISSION: redundantPermissions,
};

/** The findings of these kinds, in the order of `FINDING_KINDS` and then by subject. */
export function* findingsOf(
  { state, now }: { readonly state: State; readonly now: Instant },
  kinds: readonly FindingKind[] = FINDING_KINDS,
): Work<Finding[]> {
  const findings: Finding[] = [];
  for (const kind of FINDING_KINDS.filter((known) => kinds.includes(known))) {
    const found = yield* sorted(yield* FINDERS[kind](state, now), (a, b) => compareIds(a.subject, b.subject));
    yield* each(found, (one) => void findings.push({ kind, ...one }));
  }
  return findings;
}
