import { bind, rulesFor } from "../delegating/attempt.js";
import { formerRuleOf } from "../delegating/bound-rule.js";
import { asksAtLeast } from "../delegating/quorum.js";
import type { DelegationRule } from "../delegating/records.js";
import { stillAllows } from "../delegating/rule-checks.js";
import { isNothing } from "../grants/carried.js";
import type { Path } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import { breadthOf, meetsAll, prerequisiteShortfall, requirementsOf } from "../grants/requirements.js";
import { standingsOf } from "../grants/standing.js";
import { same } from "../json.js";
import type { Draft } from "../state/draft.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";

/** A live delegation as it would go on under a rule, or why it could not. */
export function underRule(
  state: State,
  path: Path<Delegation>,
  rule: DelegationRule | undefined,
  now: Instant,
): Path<Delegation> | "UNQUALIFIED" | "RULE_WITHDRAWN" {
  const bound = rule ? bind(state.catalogue, path, rule) : path;
  const { holder } = path.grant;
  const requirements = holder.kind === "USER" ? requirementsOf(state, bound, { ...breadthOf(state, bound), rule }) : [];
  const people = requirements.length > 0 ? standingsOf(state, [holder.id]) : [];
  if (!people.every((standing) => meetsAll(requirements, standing))) return "UNQUALIFIED";
  return rule && stillAllows(state.catalogue, rule, path, bound, now) ? bound : "RULE_WITHDRAWN";
}

function asksNewConsent(rule: DelegationRule, former: DelegationRule, grant: Delegation): boolean {
  if (rule.acceptance && !former.acceptance && grant.acceptance === "NOT_ASKED") return true;
  return !asksAtLeast(former, rule) && !asksAtLeast(grant, rule);
}

function isOpenToDelegator(
  state: State,
  { by }: DelegationRule,
  former: DelegationRule,
  path: Path<Delegation>,
): boolean {
  if (by === null || same(by, former.by)) return true;
  return standingsOf(state, [path.grant.delegator]).some(
    (standing) => prerequisiteShortfall(state, path, by, standing) === undefined,
  );
}

/** A delegation that cannot go on under its rule, bound to the first other that would have done as well. */
export function rebound(draft: Draft, path: Path<Delegation>, now: Instant): Path<Delegation> | undefined {
  const { state } = draft;
  const former = formerRuleOf(draft, path.grant);
  // A renamed rule goes on applying, even where the source has lost its `from` since.
  const renamed = state.delegationRules
    .where("from", former.from)
    .filter((rule) => same({ ...rule, id: former.id }, former));
  for (const rule of rulesFor(state, path.source, renamed)) {
    if (rule.id === former.id || rule.when !== former.when) continue;
    if (asksNewConsent(rule, former, path.grant) || !isOpenToDelegator(state, rule, former, path)) continue;
    const bound = underRule(state, path, rule, now);
    if (typeof bound !== "string" && !isNothing(bound.carried)) return bound;
  }
  return undefined;
}
