import { named, namedHolder, namedInPrerequisite, namedItems, type Name } from "../catalogue/names.js";
import type { DelegationRule } from "../delegating/records.js";
import { namedInDisclosure, namedInPurpose } from "../purposes/entries.js";
import { mentionsOfTemplate } from "../templates/entries.js";
import type { Entry, Section } from "./entries.js";

type Frozen<T> = T extends object ? { readonly [K in keyof T]: Frozen<T[K]> } : T;
/** An entry with any keys missing, or a stored rule or constraint, which has the same keys. */
export type Mentioning<S extends Section> =
  Frozen<Partial<Entry<S>>> | (S extends "delegationRules" ? DelegationRule : never);

const MENTIONS: { [S in Section]: (entry: Mentioning<S>) => Name[][] } = {
  permissions: ({ implies }) => [named("permissions", implies, "implies")],
  abilities: (ability) => [namedItems(ability)],
  roles: (role) => [
    namedItems(role),
    named("roles", role.juniors, "juniors"),
    (role.conditional ?? []).flatMap(({ permission }) => named("permissions", permission, "conditional", permission)),
  ],
  users: ({ roles }) => [named("roles", roles, "roles")],
  groups: ({ users, groups, roles }) => [
    named("users", users, "users"),
    named("groups", groups, "groups"),
    named("roles", roles, "roles"),
  ],
  assignments: ({ to, role }) => [namedHolder(to, "to"), named("roles", role, "role")],
  delegationRules: (rule) => [
    named("roles", rule.from, "from"),
    named("roles", typeof rule.approver === "string" ? rule.approver : rule.approver?.role, "approver"),
    named("permissions", rule.except, "except"),
    namedItems(rule.what, "what"),
    ...(["by", "to", "onwardTo"] as const).map((key) => namedInPrerequisite(rule[key], key)),
  ],
  constraints: (constraint) => [
    named("roles", constraint.roles, "roles"),
    named("roles", constraint.role, "role"),
    named("permissions", constraint.permissions, "permissions"),
    named("permissions", constraint.permission, "permission"),
    named("users", constraint.users, "users"),
    named("users", constraint.exempt, "exempt"),
    named(constraint.kind === "REQUIRES_PERMISSION" ? "permissions" : "roles", constraint.requires, "requires"),
  ],
  usageRules: ({ permission }) => [named("permissions", permission, "permission")],
  resources: () => [],
  templates: mentionsOfTemplate,
  purposes: namedInPurpose,
  disclosures: namedInDisclosure,
  adminRules: ({ by, over, to }) => [
    named("roles", by, "by"),
    namedInPrerequisite(to, "to"),
    over && "range" in over
      ? (["junior", "senior"] as const).flatMap((end) => named("roles", over.range[end], "over", "range", end))
      : Object.entries<string | readonly string[]>(over ?? {}).flatMap(([key, roles]) =>
          named("roles", roles, "over", key),
        ),
  ],
};

/** All that an entry names in the catalogue. */
export function mentionsOf<S extends Section>(section: S, entry: Mentioning<S>): Name[] {
  return MENTIONS[section](entry).flat();
}
