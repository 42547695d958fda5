import { constrainedRoles, constraintsOf, mayHold } from "./constraints.js";
import { distinct, pick, randomOf, range, shuffled } from "./random.js";

const USUAL = { users: 10_000, roles: 1000, permissions: 5000, delegations: 10_000, constraints: 20 };
const ROLES_A_USER = 3;
const PERMISSIONS_A_ROLE = 20;

/** What the first link of each conditioned chain allows. */
export const MOST_AMOUNT = 1000;

/** The usual size is scale 1, and the large one scale 10. */
export const sizeOf = (scale) =>
  Object.fromEntries(Object.entries(USUAL).map(([name, count]) => [name, Math.ceil(count * scale)]));

function rolesOf(random, size, permissions) {
  const reserved = constrainedRoles(size.constraints);
  const common = permissions.slice(reserved);
  const role = (n) => {
    const own = n < reserved ? [permissions[n]] : [];
    return [`r${n}`, [...own, ...distinct(PERMISSIONS_A_ROLE - own.length, () => pick(random, common))]];
  };
  return new Map(range(size.roles, role));
}

/**
 * An organisation as plain data, which knows of no engine: `roles` maps each to its permissions, `users` each to their
 * roles, and each of `chains` passes a role along its `people`. Whatever the depth, a seed gives the same users and
 * roles, and chain n ends at `ends[n]`. At depth 0 there are no delegations.
 */
export function generate({ seed, scale, depth = 5, conditioned = false }) {
  const random = randomOf(seed);
  const size = sizeOf(scale);
  const permissions = range(size.permissions, (n) => `p${n}`);
  const roles = rolesOf(random, size, permissions);
  const [userIds, roleIds] = [range(size.users, (n) => `u${n}`), [...roles.keys()]];
  const allows = (user, role) => mayHold(size.constraints, user, role);
  const assigned = (user) =>
    distinct(
      ROLES_A_USER,
      () => pick(random, roleIds),
      (role) => allows(user, role),
    );
  const users = new Map(userIds.map((user) => [user, assigned(user)]));
  const ends = shuffled(random, userIds);

  /** Someone, and a role of theirs that this user lacks and may be lent. */
  function loanTo(user, draw) {
    for (;;) {
      const root = pick(draw, userIds);
      const role = pick(draw, users.get(root));
      if (allows(user, role) && !users.get(user).includes(role)) return { root, role };
    }
  }

  function chain(n) {
    const end = ends[n];
    const { root, role } = loanTo(end, random);
    const fits = (user) => user !== root && user !== end && allows(user, role);
    return { role, people: [root, ...distinct(depth - 1, () => pick(random, userIds), fits), end] };
  }

  const chains = range(depth === 0 ? 0 : Math.floor(size.delegations / depth), chain);
  const constraints = constraintsOf(size.constraints, roles);
  return { permissions, roles, users, chains, ends, constraints, conditioned, loanTo };
}
