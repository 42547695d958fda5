import { ID, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Role } from "../catalogue/roles.js";
import { Prerequisite, prerequisiteOf } from "../grants/terms.js";
import type { View } from "../request/view.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { AdminOperation } from "./enums.js";

@ObjectType({ description: "The roles between two roles of the hierarchy." })
class RoleRange {
  @Always(() => Role, "The lower end.") junior!: Role;
  @Always(() => Role, "The upper end.") senior!: Role;
  @Always(() => Boolean, "Whether the lower end itself is left out.") juniorOpen!: boolean;
  @Always(() => Boolean, "Whether the upper end itself is left out.") seniorOpen!: boolean;
}

@ObjectType({ description: "The roles that an admin rule is over. One field is not null." })
class Over {
  @Maybe(() => [Role], "Just these.") roles?: Role[];
  @Maybe(() => RoleRange, "Those in this range.") range?: Fields<RoleRange>;
  @Maybe(() => Role, "This role and every role below it.") domain?: Role;
  @Maybe(() => Role, "The `adminScope` of this role.") adminScope?: Role;
}

@ObjectType({ description: "Gives a role some administrative power." })
export class AdminRule {
  @Always(() => ID, "Unique among admin rules.") id!: string;
  @Always(() => Role, "The role whose holders get the authority.") by!: Role;
  @Always(() => [AdminOperation], "What they may do.") can!: readonly string[];
  @Always(() => Over, "The roles that they may do it with.") over!: Fields<Over>;
  @Maybe(() => Prerequisite, "What the people affected must be. Null: anyone.") to!: Fields<Prerequisite> | null;
  @Always(() => Boolean, "If false, they give and take only immobile memberships.") mobile!: boolean;
}

function overOf(over: Model.Over, view: View): Fields<Over> {
  const role = (id: string) => new Role(id, view);
  if ("roles" in over) return { roles: over.roles.map(role) };
  if ("range" in over)
    return { range: { ...over.range, junior: role(over.range.junior), senior: role(over.range.senior) } };
  return "domain" in over ? { domain: role(over.domain) } : { adminScope: role(over.adminScope) };
}

export function adminRuleOf(rule: Model.AdminRule, view: View): Fields<AdminRule> {
  return {
    ...rule,
    by: new Role(rule.by, view),
    over: overOf(rule.over, view),
    to: rule.to && prerequisiteOf(rule.to, view),
  };
}
