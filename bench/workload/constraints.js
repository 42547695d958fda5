import { range } from "./random.js";

/*
 * Constraint n is about the roles 2n and 2n + 1. Each of those has a permission that no other role has, and goes only
 * to even users or only to odd ones. So every constraint names roles that are held and lent, and none is ever broken.
 */
const KINDS = {
  SEPARATE_ROLES: ({ roles }) => ({ roles }),
  SEPARATE_PERMISSIONS: ({ permissions }) => ({ permissions: permissions.map(([own]) => own) }),
  MAX_HOLDERS: ({ roles }) => ({ role: roles[0], max: 1000 }),
  SEPARATE_USERS: ({ roles, users }) => ({ roles, users }),
  SEPARATE_ACTIVE_ROLES: ({ roles }) => ({ roles }),
  MAX_ROLES: ({ users }, isFirst) => ({ max: 100, ...(isFirst ? {} : { users }) }),
  REQUIRES_PERMISSION: ({ permissions: [[own, other]] }) => ({ permission: own, requires: other }),
};

const numberOf = (id) => Number(id.slice(1));

export const constrainedRoles = (constraints) => 2 * constraints;

export const mayHold = (constraints, user, role) =>
  numberOf(role) >= constrainedRoles(constraints) || numberOf(role) % 2 === numberOf(user) % 2;

export function constraintsOf(count, permissionsOf) {
  const kinds = Object.entries(KINDS);
  const constraint = (n) => {
    const [kind, terms] = kinds[n % kinds.length];
    const [roles, users] = ["r", "u"].map((prefix) => [`${prefix}${2 * n}`, `${prefix}${2 * n + 1}`]);
    const permissions = roles.map((role) => permissionsOf.get(role));
    return [`k${n}`, { kind, ...terms({ roles, users, permissions }, n < kinds.length) }];
  };
  return Object.fromEntries(range(count, constraint));
}
