import { Int, ObjectType } from "type-graphql";
import { approvalsNeeded, termAsWritten } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { DateTime } from "../schema/scalars.js";

export const APPROVER_WHERE = "A CEL expression over `approver`, `delegator` and `to` that each approver must meet.";

@ObjectType({ description: "A stretch of a rule's term." })
class TermPeriod {
  @Maybe(() => DateTime, "Its first instant. Null if it has no start.") from!: number | null;
  @Maybe(() => DateTime, "The first instant after it. Null if it has no end.") until!: number | null;
}

/** Its fields are inherited by a rule and by each option under that rule. */
@ObjectType({ description: "What a rule asks of a request." })
export class RuleTerms {
  @Maybe(() => [TermPeriod], "The rule's term: a delegation lies inside it, and by default fills it. Null: any time.")
  validity!: Fields<TermPeriod>[] | null;

  @Always(() => Boolean, "Whether the delegator must have active in a session what they pass on.")
  fromActive!: boolean;

  @Always(() => Boolean, "Whether the rule's delegations may be taken away LOCAL, or moved up by that.")
  splice!: boolean;
  @Always(() => Boolean, "Whether a request must give a `reason`.") requireReason!: boolean;
  @Maybe(() => String, APPROVER_WHERE) approverWhere!: string | null;
  @Always(() => Int, "How many different people must approve. 0 if there is no `approver`.") approverCount!: number;
}

export function ruleTermsOf(rule: Model.DelegationRule): Fields<RuleTerms> {
  const { validity, fromActive = false, splice = true, requireReason = false, quorum } = rule;
  return {
    validity: validity ? termAsWritten(validity) : null,
    fromActive,
    splice,
    requireReason,
    approverWhere: quorum?.where ?? null,
    approverCount: approvalsNeeded(rule),
  };
}
