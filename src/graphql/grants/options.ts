import { Args, ID, Int, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Ability, cutAbilities, cutPermissions, cutRoles, Permission, Role } from "../catalogue/roles.js";
import type { View } from "../request/view.js";
import { HolderKind } from "../rules/enums.js";
import { RuleTerms, ruleTermsOf } from "../rules/rule-terms.js";
import { CutArgs, type Cut } from "../schema/cutting.js";
import { Always, Maybe } from "../schema/decorators.js";
import { Mode } from "../schema/enums.js";
import { DateTime, Duration } from "../schema/scalars.js";
import { Grant } from "./grants.js";

@ObjectType({
  description:
    "What one rule lets someone pass on from one grant. Each item, named alone, would pass to a recipient who qualifies, at some time and in some scope of the source.",
})
export class DelegationOption extends RuleTerms {
  @Always(() => ID, "The rule. A request that a stricter rule allows too is bound to that one.") readonly rule: string;
  @Always(() => [Mode], "The modes in which something could pass.") readonly modes: readonly Model.Mode[];
  @Always(() => [HolderKind], "The kinds of recipient.") readonly recipients: readonly Model.HolderKind[];
  @Always(() => Boolean, "Whether only whole roles pass, with no `except`.") readonly whole: boolean;
  @Maybe(() => Int, "The most `furtherSteps`. Null: any number.") readonly maxFurtherSteps: number | null;
  @Maybe(() => Duration, "The longest that it may last. Null: as long as the source.") readonly maxDuration:
    string | null;
  @Maybe(() => Duration, "How far ahead it may begin. Null: any time.") readonly maxLead: string | null;

  @Maybe(
    () => DateTime,
    "The latest `until`, however late it begins: the end of the source or of the rule's term, or `maxLead` and `maxDuration` from now. Null: none.",
  )
  readonly latestUntil: number | null;

  @Always(() => Boolean, "Whether it waits for its recipient. A HANDOVER always does.")
  readonly needsAcceptance: boolean;

  constructor(
    private readonly option: Model.DelegationOption,
    private readonly shown: () => Grant | Promise<Grant>,
    private readonly view: View,
  ) {
    super();
    const { rule } = option;
    Object.assign(this, ruleTermsOf(rule));
    this.rule = rule.id;
    this.modes = option.modes;
    this.recipients = option.recipients;
    this.whole = rule.whole;
    this.maxFurtherSteps = option.maxFurtherSteps;
    this.maxDuration = rule.maxDuration;
    this.maxLead = rule.maxLead;
    this.latestUntil = option.latestUntil;
    this.needsAcceptance = option.needsAcceptance;
  }

  @Always(
    () => Grant,
    "The grant to name as `source`. With `onBehalfOf`, all but its `id` is FORBIDDEN unless the caller may read it.",
  )
  source(): Grant | Promise<Grant> {
    return this.shown();
  }

  @Always(() => [Role], "The roles that may be named, juniors included.")
  roles(@Args(() => CutArgs) args: CutArgs): Cut<Role> {
    return cutRoles(this.option.roles, args, this.view);
  }

  @Always(() => [Role], "Those of `roles` that are below none of the others.")
  topRoles(@Args(() => CutArgs) args: CutArgs): Cut<Role> {
    return cutRoles(this.option.topRoles, args, this.view);
  }

  @Always(() => [Ability], "The abilities that may be named.")
  abilities(@Args(() => CutArgs) args: CutArgs): Cut<Ability> {
    return cutAbilities(this.option.abilities, args, this.view);
  }

  @Always(() => [Permission], "The permissions that may be named on their own.")
  permissions(@Args(() => CutArgs) args: CutArgs): Cut<Permission> {
    return cutPermissions(this.option.permissions, args, this.view);
  }

  @Maybe(() => Role, "The role whose approval it waits for.")
  approver(): Role | null {
    const { approver } = this.option.rule;
    return approver === null ? null : new Role(approver, this.view);
  }
}
