// The floor: no engine at all, with every chain flattened beforehand.
import { borrowedOf } from "../workload/checks.js";
import { timing } from "./timing.js";

const FORMS = {
  permissions(held, roles) {
    const sets = new Map(held.map(([user, own]) => [user, new Set(own.flatMap((role) => roles.get(role)))]));
    return (user, permission) => sets.get(user)?.has(permission) ?? false;
  },
  roles(held, roles) {
    const ofRole = new Map(Array.from(roles, ([role, permissions]) => [role, new Set(permissions)]));
    const sets = new Map(held.map(([user, own]) => [user, own.map((role) => ofRole.get(role))]));
    return (user, permission) => {
      for (const set of sets.get(user) ?? []) if (set.has(permission)) return true;
      return false;
    };
  },
};

export const setUp = timing((workload, { form }) => {
  const borrowed = borrowedOf(workload);
  const held = Array.from(workload.users, ([user, own]) => [user, [...own, ...(borrowed.get(user) ?? [])]]);
  return { can: FORMS[form](held, workload.roles) };
});
