import { grantsReaching, rolesUnder } from "../naive/reach.js";
import { carriedBy } from "../naive/content.js";
import { assignments, find, idsOf } from "../naive/world.js";
import { someAttrs, anAssignment } from "./entries.js";
import { ROLES, USERS } from "./office.js";
import { aGroup, aMember, anAbility, aPermission, asInput, aUser, type Move, type Turn } from "./terms.js";

/** The operator, or someone with an admin rule for the operation, and the roles that they can work on. */
function anAdministrator(turn: Turn, operation: string) {
  const { dice, world } = turn;
  const rule = dice.one(world.adminRules.filter(({ can }) => can.includes(operation as never)));
  if (!rule || dice.chance(0.4)) return { as: dice.maybe(0.05, aUser(turn)), roles: idsOf(world.roles) };
  const holders = idsOf(world.users).filter((user) =>
    grantsReaching(world, user).some((grant) => carriedBy(world, grant).roles.has(rule.by)),
  );
  return { as: dice.mostly(holders, USERS), roles: rolesUnder(world, rule.over) };
}

const assign: Move = (turn) => {
  const { as, roles } = anAdministrator(turn, "ASSIGN");
  return {
    as,
    name: "assign",
    input: { id: `a${turn.n}`, ...anAssignment(turn), role: turn.dice.mostly(roles, ROLES) },
  };
};

const unassign: Move = (turn) => {
  const { dice, world } = turn;
  const { as, roles } = anAdministrator(turn, "UNASSIGN");
  const grant = dice.mostly(
    assignments(world).filter(({ role }) => roles.includes(role)),
    assignments(world),
  );
  if (!grant) return undefined;
  const strong = dice.chance(0.3);
  const role = strong ? dice.one(carriedBy(world, grant).roles) : grant.role;
  const input = {
    from: asInput(grant.holder),
    role,
    scope: dice.maybe(0.5, grant.scope),
    dominance: strong ? "STRONG" : undefined,
  };
  return { as, name: "unassign", input };
};

const grantPermission: Move = (turn) => {
  const { dice } = turn;
  const { as, roles } = anAdministrator(turn, "GRANT_PERMISSION");
  const builtIn = dice.one(["locum:admin", "locum:directory", "locum:feedback"]);
  const item = dice.chance(0.25)
    ? { ability: anAbility(turn) }
    : { permission: dice.chance(0.85) ? aPermission(turn) : builtIn };
  return {
    as,
    name: "grantPermission",
    input: { role: dice.mostly(roles, ROLES), ...item, mobile: dice.maybe(0.2, false) },
  };
};

const revokePermission: Move = (turn) => {
  const { dice, world } = turn;
  const { as, roles } = anAdministrator(turn, "REVOKE_PERMISSION");
  const role = find(world.roles, dice.one(roles));
  if (!role) return undefined;
  const listed = [...role.permissions, ...role.conditional.map(({ permission }) => permission)];
  const items = [...listed.map((permission) => ({ permission })), ...role.abilities.map((ability) => ({ ability }))];
  const item = dice.mostly(items, [{ permission: aPermission(turn) }]);
  return { as, name: "revokePermission", input: { role: role.id, ...item, dominance: dice.maybe(0.3, "STRONG") } };
};

const editHierarchy: Move = (turn) => {
  const { dice, world } = turn;
  const { as, roles } = anAdministrator(turn, "EDIT_HIERARCHY");
  const edge = dice.one(world.roles.flatMap(({ id, juniors }) => juniors.map((junior) => ({ senior: id, junior }))));
  if (edge && dice.chance(0.45)) return { as, name: "removeJunior", input: edge };
  return { as, name: "addJunior", input: { senior: dice.mostly(roles, ROLES), junior: dice.mostly(roles, ROLES) } };
};

const editRoles: Move = (turn) => {
  const { dice, world, n } = turn;
  const { as, roles } = anAdministrator(turn, "EDIT_ROLES");
  if (dice.chance(0.3)) return { as, name: "removeRole", input: { id: dice.mostly(roles, ROLES) } };
  const senior = find(world.roles, dice.mostly(roles, ROLES));
  if (!senior) return undefined;
  const input = {
    id: `role${n}`,
    seniors: [senior.id],
    juniors: dice.maybe(0.3, dice.some(dice.chance(0.8) ? senior.juniors : idsOf(world.roles), 1)),
    permissions: [dice.mostly(senior.permissions, [aPermission(turn)], 0.6)],
    abilities: dice.maybe(0.15, [anAbility(turn)]),
  };
  return { as, name: "addRole", input };
};

const editMembers: Move = (turn) => {
  const { dice, world } = turn;
  const as = dice.maybe(0.08, aUser(turn));
  const membership = dice.one([
    ...world.users.flatMap(({ id, memberOf }) => memberOf.map((group) => ({ group, member: { user: id } }))),
    ...world.groups.flatMap(({ id, memberOf }) => memberOf.map((group) => ({ group, member: { group: id } }))),
  ]);
  if (membership && dice.chance(0.4)) return { as, name: "removeMember", input: membership };
  return { as, name: "addMember", input: { group: aGroup(turn), member: aMember(turn) } };
};

const updateUser: Move = (turn) => {
  const { dice, world } = turn;
  const disabled = dice.one(world.users.filter((user) => user.disabled));
  const input =
    disabled && dice.chance(0.5)
      ? { id: disabled.id, disabled: false }
      : { id: aUser(turn), ...(dice.chance(0.3) ? { disabled: true } : { attrs: someAttrs(turn) }) };
  return { as: dice.maybe(0.08, aUser(turn)), name: "updateUser", input };
};

const recordFeedback: Move = (turn) => {
  const { dice, world } = turn;
  const user = aUser(turn);
  const scored = world.feedback.filter((each) => each.user === user && each.kind === "EXPERIENCE").length;
  const kind = scored < 2 && dice.chance(0.6) ? "EXPERIENCE" : "RECOMMENDATION";
  const input = { user, kind, score: dice.one([0, 0.25, 0.5, 0.75, 1]), weight: dice.maybe(0.3, 3) };
  return { as: dice.maybe(0.08, aUser(turn)), name: "recordFeedback", input };
};

const editKeys: Move = (turn) => {
  const key = turn.dice.one(turn.world.keys);
  if (key) return { name: "revokeKey", input: { id: key.id } };
  return { name: "createKey", input: { id: `k${turn.n}`, hash: `${turn.n}`.padStart(64, "0"), user: aUser(turn) } };
};

export const ADMINISTRATION = {
  assign,
  unassign,
  grantPermission,
  revokePermission,
  editHierarchy,
  editRoles,
  editMembers,
  updateUser,
  recordFeedback,
  editKeys,
};
