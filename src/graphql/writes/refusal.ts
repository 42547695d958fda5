import { ID, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Permission } from "../catalogue/roles.js";
import { User } from "../catalogue/users.js";
import type { View } from "../request/view.js";
import { Always, describedEnum, Maybe, type Fields } from "../schema/decorators.js";

const RefusalCode = describedEnum<Model.RefusalCode>("RefusalCode", "Why a write was refused. Values may be added.", {
  INVALID: "The input makes no sense as it stands.",
  NOT_FOUND: "It names something that does not exist.",
  ALREADY_EXISTS: "The id is taken.",
  IN_USE: "A rule or constraint names what was to be removed.",
  CONFLICT: "Something has been written since `ifRevision`.",
  TOO_MANY_ENDED: "More grants would end than `maxEnded` allows.",
  LIMIT_EXCEEDED: "It is over one of the server's limits.",
  CYCLE: "It would close a loop of roles, groups, permissions or delegations.",
  NOT_AUTHORIZED: "The caller lacks the authority.",
  NOT_HELD: "No suitable grant carries what is named.",
  NOT_DELEGABLE: "It names a permission that cannot be delegated.",
  ABILITY_INDIVISIBLE: "It would split an ability.",
  NO_RULE: "No delegation rule allows it.",
  PREREQUISITE_UNMET: "The recipient does not meet a prerequisite.",
  NOT_QUALIFIED: "The recipient does not meet what a permission requires.",
  NOT_TRUSTED: "The recipient's trust is below a permission's sensitivity.",
  SCOPE_EXCEEDS_SOURCE: "The scope is not inside the source's.",
  VALIDITY_EXCEEDS_SOURCE: "The time is not inside the source's.",
  DEPTH_EXCEEDED: "The chain would be longer than its source or rule allows.",
  WIDTH_EXCEEDED: "The delegator would have more delegations at once than the rule allows.",
  DURATION_EXCEEDED: "It would last longer, or start later, than the rule allows.",
  ALREADY_TRANSFERRED: "The delegator has transferred some of it for that time and scope.",
  BLOCKED: "A block stands in the way.",
  CONSTRAINT_VIOLATED: "It would break a constraint.",
  DENIED: "A check would deny the use, a condition of its usage rule is false, or it is over.",
  OBLIGATION_UNMET: "The user has yet to meet an obligation of a usage rule.",
  ALLOWANCE_USED_UP: "The use would overdraw an allowance.",
  FULL: "The resource has as many open uses as a usage rule allows.",
  NOT_IN_FORCE: "The grant is not in force now.",
  ACTIVATIONS_USED_UP: "The ticket has no activations left.",
  DEPENDENCY_UNMET: "The ticket depends on who has which role active, and that does not hold.",
});

@ObjectType({ description: "One reason why a write was not made." })
export class Refusal {
  @Always(() => RefusalCode, "What a program should match on.") code!: Model.RefusalCode;
  @Always(() => String, "What went wrong and what would help, for people. Its wording may change.") message!: string;
  @Maybe(() => ID, "The rule that refused, if one did.") rule?: string;
  @Maybe(() => ID, "The constraint that would break, if one would.") constraint?: string;

  @Maybe(
    () => [String],
    "The keys and list positions, from 0, that lead to the fault within `input`. Null if the fault is the caller's, who is disabled or unknown.",
  )
  path?: string[];

  @Always(() => [User], "The people at fault, as far as `message` names them.") users!: User[];
  @Always(() => [Permission], "The permissions at fault.") permissions!: Permission[];
}

export function refusalOf({ path, users = [], permissions = [], ...rest }: Model.Refusal, view: View): Fields<Refusal> {
  return {
    ...rest,
    path: path?.map(String),
    users: users.map((id) => new User(id, view)),
    permissions: permissions.map((id) => new Permission(id, view)),
  };
}
