import { ID, InputType } from "type-graphql";
import { Always, Maybe } from "../schema/decorators.js";
import { Level } from "../schema/enums.js";
import { Json } from "../schema/scalars.js";
import { EntryRef, mutation } from "../writes/mutation.js";

const SHORT_FORM = "Replaces the assignments that were made this way. Those made by `assign` stay.";

@InputType({ description: "A user. A field that is left out stays as it is." })
class PutUserInput {
  @Always(() => ID, "The user to make or change.") id!: string;
  @Maybe(() => String, "What people call them. Null takes the name away.") name?: string;
  @Maybe(() => Json, "Replaces all their attributes; `updateUser` changes some.") attrs?: object;
  @Maybe(() => Boolean, "Whether to deny all their checks and refuse all their writes.") disabled?: boolean;
  @Maybe(() => [ID], `Roles to assign with no limits, each as user:ID/ROLE. ${SHORT_FORM}`) roles?: string[];
}

@InputType({ description: "A group. A field that is left out stays as it is." })
class PutGroupInput {
  @Always(() => ID, "The group to make or change.") id!: string;
  @Maybe(() => String, "What people call it. Null takes the name away.") name?: string;
  @Maybe(() => String, "What it is for. Null takes the description away.") description?: string;
  @Maybe(() => [ID], "All the users directly in it.") users?: string[];
  @Maybe(() => [ID], "All the groups directly in it.") groups?: string[];
  @Maybe(() => [ID], `Roles to assign with no limits, each as group:ID/ROLE. ${SHORT_FORM}`) roles?: string[];
}

@InputType({ description: "What permissions, abilities and roles have in common." })
class DescribedInput {
  @Always(() => ID, "The one to make or replace.") id!: string;
  @Maybe(() => String, "What people call it.") name?: string;
  @Maybe(() => String, "What it is for.") description?: string;
}

@InputType({ description: "A whole permission. A field that is left out takes its default." })
class PutPermissionInput extends DescribedInput {
  @Maybe(() => [ID], "Permissions that come with it.") implies?: string[];
  @Maybe(() => Boolean, "Whether a delegation can carry it.", true) delegable?: boolean;
  @Maybe(() => String, "A CEL expression that must be true of anyone, `to`, who is delegated it.") requires?: string;
  @Maybe(() => String, "The same, for delegations with no end or of over 366 days.") requiresIfPermanent?: string;
  @Maybe(() => Level, "The least trust that its deputies need.", "LOW") sensitivity?: string;
}

@InputType({ description: "A whole ability." })
class PutAbilityInput extends DescribedInput {
  @Maybe(() => [ID], "What it consists of.") permissions?: string[];
}

@InputType({ description: "A permission that a role has on a condition." })
class ConditionalInput {
  @Always(() => ID, "The permission.") permission!: string;
  @Always(() => String, "A CEL expression, which each check evaluates.") when!: string;
}

@InputType({ description: "A whole role. A list that is left out is empty." })
class PutRoleInput extends DescribedInput {
  @Maybe(() => [ID], "The roles that it inherits from.") juniors?: string[];
  @Maybe(() => [ID], "Its own permissions. A pattern such as invoice:* is expanded now.") permissions?: string[];
  @Maybe(() => [ID], "Its own abilities.") abilities?: string[];
  @Maybe(() => [ConditionalInput], "Permissions that it has on a condition.") conditional?: ConditionalInput[];
  @Maybe(() => [ID], "Those of `permissions` that meet no admin rule's prerequisite.") immobile?: string[];
  @Maybe(() => [ID], "Those of `abilities` that meet no admin rule's prerequisite.") immobileAbilities?: string[];
}

@InputType({ description: "A new role, and its place in the hierarchy." })
class AddRoleInput extends PutRoleInput {
  @Always(() => [ID], "The roles that are to inherit from it.") seniors!: string[];
}

const IN_USE = "Refused (IN_USE) while a rule or constraint names it.";

export const catalogueMutations = [
  mutation("putUser", PutUserInput, "Makes a user, or changes one."),
  mutation("putGroup", PutGroupInput, "Makes a group, or changes one."),
  mutation("putPermission", PutPermissionInput, "Makes a permission, or replaces one."),
  mutation("putAbility", PutAbilityInput, "Makes an ability, or replaces one."),
  mutation("putRole", PutRoleInput, "Makes a role, or replaces one. The change flows down every delegation at once."),
  mutation(
    "addRole",
    AddRoleInput,
    "Makes a role below others. Under EDIT_ROLES it may have only what each of them has already.",
  ),
  mutation("removeUser", EntryRef, `Removes a user, with their grants and keys. ${IN_USE}`),
  mutation(
    "eraseUser",
    EntryRef,
    "Takes the name and attributes of a removed user out of the log, for good. It needs locum:admin.",
  ),
  mutation("removeGroup", EntryRef, `Removes a group, and ends its grants. ${IN_USE}`),
  mutation("removePermission", EntryRef, `Removes a permission from the catalogue and all that has it. ${IN_USE}`),
  mutation("removeAbility", EntryRef, `Removes an ability from the catalogue and all that has it. ${IN_USE}`),
  mutation("removeRole", EntryRef, `Removes a role, and ends its assignments. ${IN_USE}`),
];
