import { certain } from "../errors.js";
import type { Delegation } from "../grants/records.js";
import type { Draft } from "../state/draft.js";
import type { State } from "../state/state.js";
import type { DelegationRule } from "./records.js";

/** In a settled state, every live delegation has its rule. */
export function ruleOf(state: State, grant: Delegation): DelegationRule {
  return certain(state.delegationRules.get(grant.rule), "a live delegation's rule");
}

/** The rule as it is or, if this write removes it, as it was. */
export function latestRuleOf({ state, base }: Draft, grant: Delegation): DelegationRule {
  return state.delegationRules.get(grant.rule) ?? ruleOf(base, grant);
}

/** The rule as it was before this write or, if this write made it, as it is. */
export function formerRuleOf({ state, base }: Draft, grant: Delegation): DelegationRule {
  return base.delegationRules.get(grant.rule) ?? ruleOf(state, grant);
}
