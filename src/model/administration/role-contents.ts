import { BUILT_IN_PERMISSIONS } from "../catalogue/built-in.js";
import { hierarchyFaults } from "../catalogue/hierarchies.js";
import { named, requireAll } from "../catalogue/names.js";
import type { Role } from "../catalogue/records.js";
import { certain } from "../errors.js";
import { membership, qualifies, recipient, type Membership } from "../grants/prerequisite.js";
import type { Prerequisite } from "../grants/records.js";
import { sortedIds, without } from "../ids.js";
import { refuse, refuseAny } from "../refusal.js";
import type { State } from "../state/state.js";
import { quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { forbidGain } from "./no-gain.js";
import { requirePower } from "./powers.js";
import { memberFault, ONLY_IMMOBILE, requireAuthority } from "./rules.js";

/** A permission or an ability, with the two lists of a role that hold it. */
function itemOf({ permission, ability }: { permission: string | null; ability: string | null }) {
  return permission === null
    ? ({
        id: certain(ability, "an ability"),
        noun: "ability",
        list: "abilities",
        immobile: "immobileAbilities",
      } as const)
    : ({ id: permission, noun: "permission", list: "permissions", immobile: "immobile" } as const);
}
type Item = ReturnType<typeof itemOf>;

const roleOf = (state: State, id: string): Role => certain(state.roles.get(id), "a role");

/** For each way in which a role has an item of its own, whether that way is mobile. One on a condition is not. */
function ownWays({ catalogue }: State, role: Role, item: Item): boolean[] {
  if (item.noun === "ability")
    return role.abilities.includes(item.id) ? [!role.immobileAbilities.includes(item.id)] : [];
  if (role.permissions.includes(item.id)) return [!role.immobile.includes(item.id)];
  const index = catalogue.permissions;
  if (!index.includes(catalogue.allOf(catalogue.ownOf(role.id)), item.id)) return [];
  const mobile = {
    abilities: without(role.abilities, role.immobileAbilities),
    permissions: without(role.permissions, role.immobile),
  };
  return [index.includes(index.withImplied(catalogue.namedIn(mobile)), item.id)];
}

function membershipOf(state: State, item: Item, role: string): Membership {
  return membership(
    [...state.catalogue.below(role)].flatMap((id) =>
      ownWays(state, roleOf(state, id), item).map((mobile) => ({ explicit: id === role, mobile })),
    ),
  );
}

export function isMobileIn(state: State, role: string, named: Parameters<typeof itemOf>[0]): boolean {
  return membershipOf(state, itemOf(named), role) === "MOBILE";
}

/** Reads an admin rule's `to` against the roles that have the item. */
function itemFault(write: Write, item: Item, immobileCounts: boolean) {
  const { state } = write;
  const member = {
    qualifiesBy: (role: string) => qualifies(membershipOf(state, item, role), immobileCounts),
    isIn: (role: string) => membershipOf(state, item, role) !== "NONE",
    groups: new Set<string>(),
    verb: "belong to",
    counting: immobileCounts ? "" : ", mobile and with no condition",
  };
  // The item is no user, even if one has its id.
  const seen = { ...recipient(state, ""), id: item.id };
  return (to: Prerequisite) => {
    const needs = memberFault(write, to, member, seen);
    return needs === undefined ? undefined : { needs, permissions: item.noun === "permission" ? [item.id] : [] };
  };
}

export const grantPermission: Handler<"grantPermission"> = (write, request) => {
  const { draft, state } = write;
  const { mobile } = request;
  const item = itemOf(request);
  requireAll(state, named("roles", request.role, "role"), named(item.list, item.id, item.noun));
  const role = roleOf(state, request.role);
  if (item.noun === "permission" && BUILT_IN_PERMISSIONS.has(item.id)) {
    requirePower(write, "locum:admin", "put a built-in permission in a role");
  }
  const isMobileNow = role[item.list].includes(item.id) && !role[item.immobile].includes(item.id);
  requireAuthority(write, {
    kind: "GRANT_PERMISSION",
    scope: null,
    action: `give role ${quote(role.id)} the ${mobile ? "" : "immobile "}${item.noun} ${quote(item.id)}`,
    within: (roles) => roles.has(role.id),
    unfit: ({ rule, roles }) =>
      ((mobile || isMobileNow) && !rule.mobile && ONLY_IMMOBILE) ||
      (rule.to === null &&
        ![...roles].some((each) => membershipOf(state, item, each) === "MOBILE") &&
        "has no `to`, so spreads only what one of its roles already has, mobile and with no condition"),
    unmet: itemFault(write, item, false),
  });
  forbidGain(write);
  draft.put("roles", {
    ...role,
    [item.list]: sortedIds([...role[item.list], item.id]),
    [item.immobile]: mobile ? without(role[item.immobile], [item.id]) : sortedIds([...role[item.immobile], item.id]),
  });
};

export const revokePermission: Handler<"revokePermission"> = (write, request) => {
  const { draft, state } = write;
  const item = itemOf(request);
  requireAll(state, named("roles", request.role, "role"), named(item.list, item.id, item.noun));
  const isConditional = ({ permission }: Role["conditional"][number]) =>
    item.noun === "permission" && permission === item.id;
  const reach = request.dominance === "STRONG" ? [...state.catalogue.below(request.role)] : [request.role];
  const losing = reach
    .map((id) => roleOf(state, id))
    .filter((role) => role[item.list].includes(item.id) || role.conditional.some(isConditional));
  for (const role of new Set([roleOf(state, request.role), ...losing])) {
    requireAuthority(write, {
      kind: "REVOKE_PERMISSION",
      scope: null,
      action: `take the ${item.noun} ${quote(item.id)} from role ${quote(role.id)}`,
      within: (roles) => roles.has(role.id),
      unfit: ({ rule }) =>
        losing.includes(role) && !role[item.immobile].includes(item.id) && !rule.mobile && ONLY_IMMOBILE,
      unmet: itemFault(write, item, true),
    });
  }
  if (losing.length === 0) {
    const where = request.dominance === "STRONG" ? ", nor does a junior of it" : "; STRONG also takes it from juniors";
    refuse("NOT_FOUND", `Role ${quote(request.role)} does not list the ${item.noun} ${quote(item.id)}${where}.`, {
      permissions: item.noun === "permission" ? [item.id] : [],
    });
  }
  forbidGain(write);
  for (const role of losing) {
    draft.put("roles", {
      ...role,
      [item.list]: without(role[item.list], [item.id]),
      [item.immobile]: without(role[item.immobile], [item.id]),
      conditional: role.conditional.filter((entry) => !isConditional(entry)),
    });
  }
};

function requireOverEdge(write: Write, senior: string, junior: string): Role {
  requireAll(write.state, named("roles", senior, "senior"), named("roles", junior, "junior"));
  requireAuthority(write, {
    kind: "EDIT_HIERARCHY",
    scope: null,
    action: `change whether role ${quote(senior)} is senior to ${quote(junior)}`,
    within: (roles) => roles.has(senior) && roles.has(junior),
    byOneRule: true,
  });
  forbidGain(write);
  return roleOf(write.state, senior);
}

export const addJunior: Handler<"addJunior"> = (write, { senior, junior }) => {
  const { draft, state, limits } = write;
  const role = requireOverEdge(write, senior, junior);
  const { catalogue } = state;
  if (catalogue.permissionsOf(junior).minus(catalogue.permissionsOf(senior)).meets(catalogue.permissions.builtIn)) {
    requirePower(write, "locum:admin", `put the built-in permissions of role ${quote(junior)} in another role`);
  }
  draft.put("roles", { ...role, juniors: sortedIds([...role.juniors, junior]) });
  refuseAny(hierarchyFaults(state, "roles", limits));
};

export const removeJunior: Handler<"removeJunior"> = (write, { senior, junior }) => {
  const role = requireOverEdge(write, senior, junior);
  if (!role.juniors.includes(junior))
    refuse("NOT_FOUND", `Role ${quote(junior)} is not a direct junior of ${quote(senior)}.`);
  write.draft.put("roles", { ...role, juniors: without(role.juniors, [junior]) });
};
