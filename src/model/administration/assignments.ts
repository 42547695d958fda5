import { named, namedHolder, requireAll } from "../catalogue/names.js";
import type { Entry } from "../deploying/entries.js";
import { once } from "../grants/chosen-ids.js";
import { endGrant } from "../grants/edits.js";
import type { Assignment } from "../grants/records.js";
import { assignedTo } from "../grants/standing.js";
import { refuse, refuseAny } from "../refusal.js";
import { maxActivationFaults } from "../sessions/break-glass.js";
import type { Instant } from "../time/instant.js";
import { firstFrom, type Periods } from "../time/periods.js";
import { requestedPeriods } from "../time/validity.js";
import { describeHolder, quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { forbidGain } from "./no-gain.js";
import { holderFault, ONLY_IMMOBILE, requireAuthority } from "./rules.js";

/** The fields of an assignment that a policy may change in place. */
export function changeableTerms(terms: Entry<"assignments">, periods: Periods, now: Instant) {
  const { scope, when, mobile, activation, reason, validity } = terms;
  return {
    scope,
    when,
    mobile,
    activation,
    maxActivation: terms.maxActivation ?? undefined,
    reason,
    periods,
    recurrence: validity.recurrence,
    begun: firstFrom(periods) <= now,
  };
}

export function makeAssignment(
  write: Write,
  id: string,
  entry: string | null,
  terms: Entry<"assignments">,
  periods: Periods,
) {
  const { draft, caller, now } = write;
  draft.put("grants", {
    kind: "assignment",
    id,
    key: draft.nextKey(),
    holder: terms.to,
    role: terms.role,
    state: "ACTIVE",
    endReason: null,
    endedAt: null,
    createdAt: now,
    createdBy: caller,
    entry,
    ...changeableTerms(terms, periods, now),
  });
}

export function requireMayAssign(
  write: Write,
  terms: Pick<Entry<"assignments">, "to" | "role" | "scope" | "mobile">,
): void {
  const { state } = write;
  const { to, role, scope, mobile } = terms;
  const givesPower = state.adminRules.all().some(({ by }) => state.catalogue.below(role).has(by));
  requireAuthority(write, {
    kind: "ASSIGN",
    scope,
    action: `assign role ${quote(role)}${mobile ? "" : " as immobile"}`,
    within: (roles) => roles.has(role),
    unfit: ({ rule, borrowed }) =>
      (mobile && !rule.mobile && `${ONLY_IMMOBILE}, so give \`mobile: false\``) ||
      // Borrowed power must not be made to outlast its loan.
      (borrowed && givesPower && "is theirs only on loan, and that role has administrative power"),
    unmet: holderFault(write, "to", to, scope),
  });
  forbidGain(write);
}

export const assign: Handler<"assign"> = (write, request) => {
  const { state, now } = write;
  const { to, role } = request;
  return once(write, "assign", request, (nextId) => {
    requireAll(state, namedHolder(to, "to"), named("roles", role, "role"));
    requireMayAssign(write, request);
    refuseAny(maxActivationFaults(request, []));
    makeAssignment(write, nextId(), null, request, requestedPeriods(request.validity, now));
  });
};

export const unassign: Handler<"unassign"> = (write, { from, role, scope, dominance }) => {
  const { draft, state, now } = write;
  requireAll(state, namedHolder(from, "from"), named("roles", role, "role"));
  const roles = dominance === "STRONG" ? state.catalogue.above(role) : new Set([role]);
  const ending = assignedTo(state, from).filter(
    (assignment) => roles.has(assignment.role) && (scope === null || assignment.scope === scope),
  );
  const asked: readonly Pick<Assignment, "role" | "scope" | "mobile">[] =
    ending.length > 0 ? ending : [{ role, scope, mobile: false }];
  for (const each of asked) {
    requireAuthority(write, {
      kind: "UNASSIGN",
      scope: each.scope,
      action: `end an assignment of role ${quote(each.role)}`,
      within: (over) => over.has(each.role),
      unfit: ({ rule }) => each.mobile && !rule.mobile && ONLY_IMMOBILE,
      unmet: holderFault(write, "from", from, each.scope, true),
    });
  }
  if (ending.length === 0) {
    const what = `role ${quote(role)}${dominance === "STRONG" ? " or a senior of it" : ""}${scope === null ? "" : ` with the scope ${quote(scope)}`}`;
    refuse("NOT_FOUND", `No assignment of ${what} is made to ${describeHolder(from)} directly.`);
  }
  forbidGain(write);
  for (const assignment of ending) endGrant(draft, assignment, "UNASSIGNED", now);
};
