import { INVARIANTS } from "../naive/language.js";
import { idsOf } from "../naive/world.js";
import { ABILITIES, GROUPS, OFFICE, PERMISSIONS, ROLES, SCOPES, USERS } from "./office.js";
import { aCondition, aDuration, aGroup, aMember, anAbility, aPermission, aPrerequisite } from "./terms.js";
import { anApprover, aRequirement, aRole, aTerm, aUser, aValidity, someItems, type Turn } from "./terms.js";

const OPERATIONS = [
  "ASSIGN",
  "UNASSIGN",
  "GRANT_PERMISSION",
  "REVOKE_PERMISSION",
  "EDIT_HIERARCHY",
  "DELEGATE_FOR",
  "REVOKE_DELEGATION",
  "EDIT_ROLES",
];

export function someAttrs({ dice }: Turn) {
  const options = { grade: [1, 5, null], staff: [true, false], site: ["a", "b", null], limit: [10, 1000] };
  return Object.fromEntries(
    dice.some(Object.entries(options)).map(([key, values]) => [key, dice.one<unknown>(values)]),
  );
}

export function anAssignment(turn: Turn) {
  const { dice } = turn;
  return {
    to: aMember(turn),
    role: aRole(turn),
    scope: dice.maybe(0.3, dice.one(SCOPES)),
    validity: dice.maybe(0.5, aValidity(turn)),
    when: dice.maybe(0.1, aCondition(turn)),
    mobile: dice.maybe(0.15, false),
    ...dice.maybe(0.16, { activation: "REQUIRED", maxActivation: dice.maybe(0.6, dice.one(["PT2H", "PT12H"])) }),
  };
}

/** `strictness` scales the odds of each restriction. */
export function aRule(turn: Turn, from = aRole(turn), strictness = 1) {
  const { dice } = turn;
  const restrict = <T>(odds: number, value: T) => dice.maybe(odds * strictness, value);
  const acceptance = restrict(0.12, true);
  return {
    from,
    by: restrict(0.08, aPrerequisite(turn)),
    what: restrict(0.12, someItems(turn)),
    whole: restrict(0.05, true),
    except: restrict(0.12, [aPermission(turn)]),
    to: restrict(0.3, aPrerequisite(turn)),
    onwardTo: restrict(0.1, aPrerequisite(turn)),
    recipients: acceptance ? ["USER"] : (restrict(0.1, ["USER"]) ?? ["USER", "GROUP", "ROLE"]),
    modes: restrict(0.1, ["GRANT"]) ?? restrict(0.05, ["TRANSFER"]) ?? ["GRANT", "TRANSFER", "RELAY", "HANDOVER"],
    maxDepth: restrict(0.3, dice.one([1, 2, 3, 4])) ?? null,
    maxWidth: restrict(0.2, dice.one([1, 2])),
    maxDuration: restrict(0.2, aDuration(turn)),
    maxLead: restrict(0.08, "PT12H"),
    when: restrict(0.15, aCondition(turn)),
    acceptance,
    approver: restrict(0.12, anApprover(turn)),
    validity: restrict(0.12, aTerm(turn)),
    fromActive: restrict(0.05, true),
    splice: restrict(0.15, false),
    requireReason: restrict(0.08, true),
    revokers: dice.one(["DELEGATOR", "UPSTREAM", "UPSTREAM", "HOLDERS"]),
    blocks: restrict(0.15, false) ?? true,
    onLapse: dice.maybe(0.4, "LOCAL"),
    coveringScope: restrict(0.08, true),
    requestable: restrict(0.2, false) ?? true,
  };
}

export function aConstraint(turn: Turn, kind?: string) {
  const { dice, world } = turn;
  const roles = dice.several(idsOf(world.roles), dice.one([2, 2, 3]));
  const users = dice.several(idsOf(world.users), 3);
  const permissions = idsOf(world.permissions);
  const terms = {
    SEPARATE_ROLES: { roles, max: roles.length > 2 ? dice.maybe(0.5, 2) : undefined },
    SEPARATE_PERMISSIONS: { permissions: [dice.one(["audit", "hire"]), dice.one(["approve", "pay", "sign"])] },
    SEPARATE_USERS: { users, roles: dice.some(roles), max: dice.maybe(0.3, 2) },
    MAX_HOLDERS: { role: aRole(turn), max: dice.mostly([1, 2, 3], [undefined], 0.85), min: dice.maybe(0.4, 1) },
    EXPRESSION: { role: dice.mostly(["manager", "cashier"], ROLES, 0.6), holds: dice.one(Object.keys(INVARIANTS)) },
    MAX_ROLES: { users: dice.maybe(0.5, users), max: dice.one([1, 2, 3]) },
    MAX_PERMISSIONS: { users: dice.some(users, 1), permissions: dice.several(permissions, 6) },
    REQUIRES_ROLE: { role: dice.mostly(["manager"], ROLES, 0.6), requires: dice.mostly(["clerk"], ROLES, 0.8) },
    REQUIRES_PERMISSION: dice.mostly(
      [{ permission: "pay", requires: "file" }],
      [{ permission: aPermission(turn), requires: "read" }],
      0.8,
    ),
    SEPARATE_ACTIVE_ROLES: { roles, max: roles.length > 2 ? dice.maybe(0.3, 2) : undefined },
  };
  kind ??= dice.one(Object.keys(terms));
  return { kind, ...terms[kind], acrossScopes: dice.maybe(0.3, true), exempt: dice.maybe(0.25, users.slice(1)) };
}

export function anAdminRule(turn: Turn) {
  const { dice, world } = turn;
  return {
    by: dice.mostly(["officer"], ROLES, 0.6),
    can: dice.several(OPERATIONS, dice.one([3, OPERATIONS.length])),
    over: dice.one([
      { roles: dice.several(idsOf(world.roles), 4) },
      { domain: dice.mostly(["director"], ROLES, 0.7) },
      { adminScope: dice.mostly(["director"], ROLES, 0.7) },
      { range: { junior: "clerk", senior: "director", juniorOpen: dice.chance(0.3), seniorOpen: dice.chance(0.3) } },
    ]),
    to: dice.maybe(0.2, dice.one([{ noneOf: [aRole(turn)] }, { where: "to.attrs.grade >= 3" }])),
    mobile: dice.maybe(0.1, false),
  };
}

/** For each section of a policy: its typed mutations' noun, its ids, and an entry for one. */
export const SECTIONS: Record<string, { noun?: string; ids: string[]; entry(turn: Turn, id: string): object }> = {
  permissions: {
    noun: "Permission",
    ids: PERMISSIONS,
    entry: (turn, id) => ({
      ...OFFICE.permissions[id],
      ...turn.dice.one([
        { implies: [aPermission(turn)] },
        { implies: [] },
        { delegable: turn.dice.chance(0.3) },
        { requires: aRequirement(turn) },
        { requiresIfPermanent: aRequirement(turn) },
        { sensitivity: "MEDIUM" },
        { sensitivity: "HIGH" },
      ]),
    }),
  },
  abilities: {
    noun: "Ability",
    ids: ABILITIES,
    entry: ({ dice, world }) => ({ permissions: dice.some(idsOf(world.permissions), 3) }),
  },
  roles: {
    noun: "Role",
    ids: ROLES,
    entry: (turn, id) => ({
      ...OFFICE.roles[id],
      ...turn.dice.one([
        { juniors: [aRole(turn)] },
        { permissions: turn.dice.some(idsOf(turn.world.permissions), 3) },
        { abilities: [anAbility(turn)] },
        { conditional: { [aPermission(turn)]: aCondition(turn) } },
      ]),
    }),
  },
  users: {
    noun: "User",
    ids: USERS,
    entry: (turn, id) => ({
      attrs: { ...OFFICE.users[id].attrs, ...turn.dice.maybe(0.5, { grade: turn.dice.one([1, 5]) }) },
      disabled: turn.dice.maybe(0.2, turn.dice.chance(0.5)),
      roles: turn.dice.maybe(0.7, [...(OFFICE.users[id].roles ?? []), aRole(turn)].slice(turn.dice.one([0, 0, 1]))),
    }),
  },
  groups: {
    noun: "Group",
    ids: GROUPS,
    entry: (turn) => ({
      users: turn.dice.maybe(0.7, [aUser(turn), aUser(turn)]),
      groups: turn.dice.maybe(0.2, [aGroup(turn)]),
      roles: turn.dice.maybe(0.4, [aRole(turn)]),
    }),
  },
  assignments: {
    ids: ["post1", "post2"],
    entry: (turn, id) => {
      // Most often the same holder and role on other terms, which is a change in place.
      const live = turn.world.grants.find((grant) => grant["entry"] === id);
      const same =
        live && turn.dice.maybe(0.8, { to: { [live.holder.kind.toLowerCase()]: live.holder.id }, role: live["role"] });
      const entry = { ...anAssignment(turn), ...same };
      return entry.validity?.for ? { ...entry, validity: undefined } : entry;
    },
  },
  delegationRules: {
    noun: "DelegationRule",
    ids: ["r1", "r2", "r3", "r4", "r5"],
    entry: (turn, id) =>
      aRule(turn, turn.dice.maybe(0.8, turn.world.delegationRules.find((rule) => rule.id === id)?.from)),
  },
  constraints: { noun: "Constraint", ids: ["c1", "c2", "c3"], entry: (turn) => aConstraint(turn) },
  adminRules: { noun: "AdminRule", ids: ["m1", "m2"], entry: anAdminRule },
};
