import { ID, InputType, Int } from "type-graphql";
import { AdminOperation, ConstraintKind, HolderKind, Revokers } from "../rules/enums.js";
import { APPROVER_WHERE } from "../rules/rule-terms.js";
import { Always, Maybe } from "../schema/decorators.js";
import { Mode, Propagation } from "../schema/enums.js";
import { ItemsInput, PrerequisiteInput, ValidityInput } from "../schema/inputs.js";
import { Duration } from "../schema/scalars.js";
import { EntryRef, mutation } from "./mutation.js";

@InputType({ description: "A whole delegation rule. A field that is left out takes its default." })
class PutDelegationRuleInput {
  @Always(() => ID, "The rule to make or replace.") id!: string;
  @Always(() => ID, "The rule applies to grants that carry this role.") from!: string;
  @Maybe(() => PrerequisiteInput, "What the delegator must be. Left out: anyone.") by?: PrerequisiteInput;
  @Maybe(() => ItemsInput, "What may be passed on, with all below it. Left out: `from`.") what?: ItemsInput;
  @Maybe(() => Boolean, "Whether only whole roles may be passed on.", false) whole?: boolean;
  @Maybe(() => [ID], "Permissions that never pass under this rule.") except?: string[];
  @Maybe(() => PrerequisiteInput, "What a recipient must be. Left out: anyone.") to?: PrerequisiteInput;
  @Maybe(() => PrerequisiteInput, "What anyone further down must be. Left out: anyone.") onwardTo?: PrerequisiteInput;
  @Maybe(() => [HolderKind], "The kinds of recipient allowed.", ["USER"]) recipients?: string[];
  @Maybe(() => [Mode], "The modes allowed.", ["GRANT"]) modes?: string[];
  @Maybe(() => Int, "The longest chain of delegations. Null: no limit.", 1) maxDepth?: number | null;
  @Maybe(() => Int, "The most live delegations at once by one delegator from one source.") maxWidth?: number;
  @Maybe(() => Duration, "The longest that a delegation lasts, and its length if it names none.") maxDuration?: string;
  @Maybe(() => Duration, "How far ahead a delegation may start.") maxLead?: string;
  @Maybe(() => String, "A CEL expression that must be true at each check through its delegations.") when?: string;
  @Maybe(() => Boolean, "Whether a delegation waits for its recipient to accept.", false) acceptance?: boolean;
  @Maybe(() => ID, "A delegation waits for the approval of someone who is assigned this role.") approver?: string;
  @Maybe(() => String, APPROVER_WHERE) approverWhere?: string;
  @Maybe(() => Int, "How many different people must approve. Left out: one.") approverCount?: number;

  @Maybe(
    () => ValidityInput,
    "The term that its delegations lie inside. With no `from` it has no start. No recurrence.",
  )
  validity?: ValidityInput;

  @Maybe(() => Boolean, "Whether the delegator must have active what they pass on.", false) fromActive?: boolean;
  @Maybe(() => Boolean, "Whether its delegations may be taken away LOCAL, or moved up by that.", true) splice?: boolean;
  @Maybe(() => Boolean, "Whether a request must give a `reason`.", false) requireReason?: boolean;
  @Maybe(() => Revokers, "Who may revoke its delegations.", "DELEGATOR") revokers?: string;
  @Maybe(() => Boolean, "Whether NEGATIVE revocations are allowed.", false) blocks?: boolean;
  @Maybe(() => Propagation, "What happens below a recipient who stops qualifying.", "GLOBAL") onLapse?: string;

  @Maybe(() => Boolean, "Whether a recipient's administrative scope must hold all that the role administers.", false)
  coveringScope?: boolean;

  @Maybe(() => Boolean, "Whether a would-be recipient may ask for it, with `request`.", false) requestable?: boolean;
}

@InputType({ description: "A whole constraint. Give the fields that its kind names, and no others." })
class PutConstraintInput {
  @Always(() => ID, "The constraint to make or replace.") id!: string;
  @Always(() => ConstraintKind, "What it demands.") kind!: string;
  @Maybe(() => [ID], "The roles to keep apart, or that `users` may not share.") roles?: string[];
  @Maybe(() => [ID], "The permissions to keep apart, or to keep `users` within.") permissions?: string[];
  @Maybe(() => [ID], "The users that it is about.") users?: string[];
  @Maybe(() => ID, "The role that it is about.") role?: string;
  @Maybe(() => ID, "The permission that it is about.") permission?: string;
  @Maybe(() => ID, "The role or permission that must come with that one.") requires?: string;
  @Maybe(() => Int, "The most allowed. For a separation it is 1 if left out.") max?: number;
  @Maybe(() => Int, "For MAX_HOLDERS: fewer holders than this is a warning and a finding.") min?: number;
  @Maybe(() => String, "A CEL expression that must be true of each holder, `subject`.") holds?: string;
  @Maybe(() => Boolean, "For SEPARATE_ON_RESOURCE: whether only open uses count.") concurrent?: boolean;
  @Maybe(() => [ID], "The users whom it does not count.") exempt?: string[];
  @Maybe(() => Boolean, "Whether it holds even between scopes that do not overlap.", false) acrossScopes?: boolean;
}

@InputType({ description: "The roles between two roles of the hierarchy." })
class RoleRangeInput {
  @Always(() => ID, "The lower end.") junior!: string;
  @Always(() => ID, "The upper end.") senior!: string;
  @Maybe(() => Boolean, "Whether the lower end itself is left out.", false) juniorOpen?: boolean;
  @Maybe(() => Boolean, "Whether the upper end itself is left out.", false) seniorOpen?: boolean;
}

@InputType({ description: "The roles that an admin rule is over. Give one field." })
class OverInput {
  @Maybe(() => [ID], "Just these.") roles?: string[];
  @Maybe(() => RoleRangeInput, "Those in this range.") range?: RoleRangeInput;
  @Maybe(() => ID, "This role and every role below it.") domain?: string;
  @Maybe(() => ID, "The `adminScope` of this role.") adminScope?: string;
}

@InputType({ description: "A whole admin rule." })
class PutAdminRuleInput {
  @Always(() => ID, "The rule to make or replace.") id!: string;
  @Always(() => ID, "The role whose holders get the authority.") by!: string;
  @Always(() => [AdminOperation], "What they may do.") can!: string[];
  @Always(() => OverInput, "The roles that they may do it with.") over!: OverInput;
  @Maybe(() => PrerequisiteInput, "What the people affected must be. Left out: anyone.") to?: PrerequisiteInput;
  @Maybe(() => Boolean, "If false, they give and take only immobile memberships.", true) mobile?: boolean;
}

const LAPSES = "Delegations that no rule allows any more end.";

export const ruleMutations = [
  mutation("putDelegationRule", PutDelegationRuleInput, `Makes or replaces a rule that allows delegating. ${LAPSES}`),
  mutation("removeDelegationRule", EntryRef, `Removes a delegation rule. ${LAPSES}`),
  mutation(
    "putConstraint",
    PutConstraintInput,
    "Makes or replaces a constraint. Delegations that break it give way; if assignments or roles do, it is refused.",
  ),
  mutation("removeConstraint", EntryRef, "Removes a constraint."),
  mutation("putAdminRule", PutAdminRuleInput, "Makes or replaces a rule that gives a role some administrative power."),
  mutation("removeAdminRule", EntryRef, "Removes an admin rule. What was done under it stays."),
];
