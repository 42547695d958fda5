import type { Catalogue } from "../catalogue/catalogue.js";
import type { Breach } from "../constraints/breach.js";
import { situations } from "../constraints/claims.js";
import { separatedRolesOf } from "../constraints/counting.js";
import { isExempt, type Constraint } from "../constraints/records.js";
import { includes, type Question } from "../decision/question.js";
import { carriedByRole, rightsShared, type Rights } from "../grants/carried.js";
import { pathOf, type Path } from "../grants/path.js";
import { sortedIds } from "../ids.js";
import type { State } from "../state/state.js";
import { listIds, quote } from "../words.js";
import type { Activation } from "./records.js";

/** A grant that is active in a session, whole or as one role. */
export interface Active {
  readonly path: Path;
  readonly role: string | null;
}

export function activeRights(catalogue: Catalogue, { path, role }: Active): Rights {
  return role === null ? path.carried : rightsShared(path.carried, carriedByRole(catalogue, role));
}

function activationsOf(state: State, user: string): Activation[] {
  return state.sessions.where("user", user).flatMap(({ activations }) => activations);
}

/** What a user has active, over all their sessions. */
export function activeFor(state: State, user: string): Active[] {
  return activationsOf(state, user).flatMap(({ grant: id, role }) => {
    const grant = state.grants.get(id);
    return grant ? { path: pathOf(state, grant), role } : [];
  });
}

/** Whether the right is active through this grant: in the session that the check names, or else in any. */
export function isActive(state: State, path: Path, { user, right, setting }: Question): boolean {
  const named = setting.session === null ? undefined : state.sessions.get(setting.session);
  if (setting.session !== null && named?.user !== user.id) return false;
  return (named?.activations ?? activationsOf(state, user.id)).some(
    ({ grant, role }) =>
      grant === path.grant.id && (role === null || includes(carriedByRole(state.catalogue, role), right)),
  );
}

/** Those that bind a user. */
export function activeSeparations(state: State, user: string): Constraint<"SEPARATE_ACTIVE_ROLES">[] {
  const all = state.constraints.where("kind", "SEPARATE_ACTIVE_ROLES") as Constraint<"SEPARATE_ACTIVE_ROLES">[];
  return all.filter((constraint) => !isExempt(constraint, user));
}

/** The separations that a user would break by having all of these active. */
export function activeBreaches(state: State, user: string, actives: readonly Active[]): Breach[] {
  const { catalogue } = state;
  return activeSeparations(state, user).flatMap((constraint) => {
    const claims = actives.map((active) => ({
      user,
      path: active.path,
      periods: [{ from: 0, until: null }],
      roles: separatedRolesOf(catalogue, constraint.roles, active.path, activeRights(catalogue, active)),
    }));
    const rolesOf = (some: readonly (typeof claims)[number][]) => sortedIds(some.flatMap(({ roles }) => roles));
    const [breach] = situations(claims, constraint.acrossScopes, (some) => rolesOf(some).length > constraint.max);
    if (!breach) return [];
    const allowed = `may have at most ${constraint.max}; deactivate one first`;
    return {
      constraint,
      claims: breach.claims,
      users: [user],
      what: `${quote(user)} would have ${listIds(rolesOf(breach.claims))} active, and ${allowed}.`,
    };
  });
}
