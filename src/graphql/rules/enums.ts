import type * as Model from "../../model/index.js";
import { describedEnum } from "../schema/decorators.js";

export const HolderKind = describedEnum<Model.HolderKind>("HolderKind", "What a recipient can be.", {
  USER: "One user.",
  GROUP: "The members of a group.",
  ROLE: "Those who are assigned a role.",
});

export const Revokers = describedEnum<Model.DelegationRule["revokers"]>(
  "Revokers",
  "Who may revoke, besides administrators.",
  {
    DELEGATOR: "Only the delegator.",
    UPSTREAM: "Any delegator on the path.",
    HOLDERS: "Those, and anyone who is assigned all that the delegation names, in a scope that covers it.",
  },
);

export const ConstraintKind = describedEnum<Model.ConstraintKind>("ConstraintKind", "What a constraint demands.", {
  SEPARATE_ROLES: "No one has more than `max` of `roles`.",
  SEPARATE_PERMISSIONS: "No one, and no role, has more than `max` of `permissions`.",
  SEPARATE_USERS: "Each of `roles` is held by no more than `max` of `users`.",
  MAX_HOLDERS: "No more than `max` people have a grant that names `role`.",
  MAX_ROLES: "None of `users`, or no one at all, has grants that name more than `max` roles.",
  MAX_PERMISSIONS: "`users` have only permissions that are among `permissions`.",
  REQUIRES_ROLE: "Everyone who has `role` is assigned the role `requires`, or one above it.",
  REQUIRES_PERMISSION: "Every role with `permission` has the permission `requires` too.",
  SEPARATE_ON_RESOURCE: "No one uses more than `max` of `permissions` on one resource, in person or through a deputy.",
  SEPARATE_ACTIVE_ROLES: "No one has more than `max` of `roles` active at one time.",
  EXPRESSION: "`holds` is true of everyone who has `role`.",
});

export const AdminOperation = describedEnum<Model.AdminOperation>("AdminOperation", "What an admin rule can allow.", {
  ASSIGN: "Assigning the roles.",
  UNASSIGN: "Ending their assignments.",
  GRANT_PERMISSION: "Adding permissions and abilities to them.",
  REVOKE_PERMISSION: "Taking permissions and abilities from them.",
  EDIT_HIERARCHY: "Adding and removing edges between them.",
  DELEGATE_FOR: "Delegating them on behalf of someone who could.",
  REVOKE_DELEGATION: "Revoking and suspending what lies within them.",
  EDIT_ROLES: "Adding a role below one of them, and removing one of them other than the top.",
});
