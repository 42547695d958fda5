import { ID, Int, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Ability, Permission, Role } from "../catalogue/roles.js";
import { Prerequisite, prerequisiteOf } from "../grants/terms.js";
import type { View } from "../request/view.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { Mode, Propagation } from "../schema/enums.js";
import { Duration } from "../schema/scalars.js";
import { HolderKind, Revokers } from "./enums.js";
import { RuleTerms, ruleTermsOf } from "./rule-terms.js";

@ObjectType({ description: "Some roles, abilities and permissions." })
class Items {
  @Always(() => [Role], "The roles.") roles!: Role[];
  @Always(() => [Ability], "The abilities.") abilities!: Ability[];
  @Always(() => [Permission], "The permissions.") permissions!: Permission[];
}

@ObjectType({ description: "Allows delegating, on terms." })
export class DelegationRule extends RuleTerms {
  @Always(() => ID, "Unique among delegation rules.") id!: string;
  @Always(() => Role, "The rule applies to grants that carry this role.") from!: Role;
  @Maybe(() => Prerequisite, "What the delegator must be. Null: anyone.") by!: Fields<Prerequisite> | null;
  @Maybe(() => Items, "What may be passed on, with all below it. Null: `from`.") what!: Fields<Items> | null;
  @Always(() => Boolean, "Whether only whole roles may be passed on.") whole!: boolean;
  @Always(() => [Permission], "What never passes under it.") except!: Permission[];
  @Maybe(() => Prerequisite, "What a recipient must be. Null: anyone.") to!: Fields<Prerequisite> | null;
  @Maybe(() => Prerequisite, "What anyone further down must be. Null: anyone.") onwardTo!: Fields<Prerequisite> | null;
  @Always(() => [HolderKind], "The kinds of recipient allowed.") recipients!: readonly string[];
  @Always(() => [Mode], "The modes allowed.") modes!: readonly string[];
  @Maybe(() => Int, "The longest chain of delegations. Null: no limit.") maxDepth!: number | null;
  @Maybe(() => Int, "The most live delegations at once by one delegator from one source.") maxWidth!: number | null;
  @Maybe(() => Duration, "The longest that a delegation lasts.") maxDuration!: string | null;
  @Maybe(() => Duration, "How far ahead a delegation may start.") maxLead!: string | null;
  @Maybe(() => String, "A CEL expression that must be true at each check through its delegations.") when!:
    string | null;
  @Always(() => Boolean, "Whether a delegation waits for its recipient to accept.") acceptance!: boolean;
  @Maybe(() => Role, "A delegation waits for the approval of someone who is assigned this.") approver!: Role | null;
  @Always(() => Revokers, "Who may revoke its delegations.") revokers!: string;
  @Always(() => Boolean, "Whether NEGATIVE revocations are allowed.") blocks!: boolean;
  @Always(() => Propagation, "What happens below a recipient who stops qualifying.") onLapse!: string;

  @Always(() => Boolean, "Whether a recipient's administrative scope must hold all that the role administers.")
  coveringScope!: boolean;

  @Always(() => Boolean, "Whether a would-be recipient may ask for it, with `request`.") requestable!: boolean;
}

export function delegationRuleOf(rule: Model.DelegationRule, view: View): Fields<DelegationRule> {
  const { from, by, what, except, to, onwardTo, approver } = rule;
  const permissions = (ids: readonly string[]) => ids.map((id) => new Permission(id, view));
  return {
    ...rule,
    requestable: rule.requestable ?? false,
    ...ruleTermsOf(rule),
    from: new Role(from, view),
    by: by && prerequisiteOf(by, view),
    what: what && {
      roles: what.roles.map((id) => new Role(id, view)),
      abilities: what.abilities.map((id) => new Ability(id, view)),
      permissions: permissions(what.permissions),
    },
    except: permissions(except),
    to: to && prerequisiteOf(to, view),
    onwardTo: onwardTo && prerequisiteOf(onwardTo, view),
    approver: approver === null ? null : new Role(approver, view),
  };
}
