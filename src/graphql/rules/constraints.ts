import { ID, Int, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Permission, Role } from "../catalogue/roles.js";
import { User } from "../catalogue/users.js";
import type { View } from "../request/view.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { ConstraintKind } from "./enums.js";

@ObjectType({
  description: "Something that no write may make untrue. The fields that its kind does not name are null.",
})
export class Constraint {
  @Always(() => ID, "Unique among constraints.") id!: string;
  @Always(() => ConstraintKind, "What it demands.") kind!: string;
  @Maybe(() => [Role], "The roles to keep apart, or that `users` may not share.") roles?: Role[];
  @Maybe(() => [Permission], "The permissions to keep apart, or to keep `users` within.") permissions?: Permission[];
  @Maybe(() => [User], "The users that it is about. For MAX_ROLES, null is everyone.") users?: User[];
  @Maybe(() => Role, "The role that it is about.") role?: Role;
  @Maybe(() => Permission, "The permission that it is about.") permission?: Permission;
  @Maybe(() => ID, "The role or permission that must come with that one.") requires?: string;
  @Maybe(() => Int, "The most allowed.") max?: number | null;
  @Maybe(() => Int, "With fewer holders than this there is a warning and a finding.") min?: number;
  @Maybe(() => String, "A CEL expression that must be true of each holder, `subject`.") holds?: string;
  @Always(() => [User], "The users whom it does not count.") exempt!: User[];
  @Maybe(() => Boolean, "For SEPARATE_ON_RESOURCE: whether only open uses count.") concurrent?: boolean;
  @Always(() => Boolean, "Whether it holds even between scopes that do not overlap.") acrossScopes!: boolean;
}

export function constraintOf(record: Model.Constraint, view: View): Fields<Constraint> {
  return {
    ...record,
    exempt: (record.exempt ?? []).map((id) => new User(id, view)),
    roles: "roles" in record ? record.roles.map((id) => new Role(id, view)) : undefined,
    permissions: "permissions" in record ? record.permissions.map((id) => new Permission(id, view)) : undefined,
    users: "users" in record ? record.users?.map((id) => new User(id, view)) : undefined,
    role: "role" in record ? new Role(record.role, view) : undefined,
    permission: "permission" in record ? new Permission(record.permission, view) : undefined,
  };
}
