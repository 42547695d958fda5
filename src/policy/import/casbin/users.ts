import { fitting, oneOf } from "../conditions.js";
import { ENTRY_STEPS, type Gathering } from "../gathering.js";
import type { Domains } from "./domains.js";
import type { DraftedRoles, Scopes } from "./roles.js";

export interface Subjects {
  /** From Casbin's names to ids. */
  users: ReadonlyMap<string, string>;
  roles: ReadonlyMap<string, string>;
}

interface Held {
  role: string;
  when: string | undefined;
}

/**
 * Assigns to each user the roles that they are linked to, and makes the answers exact: what Casbin denies them is
 * excepted in the assignment's condition, and what else it allows them comes in a role of its own.
 */
export function addUsers(
  subjects: Subjects,
  scopes: Scopes,
  { giving, lacking }: DraftedRoles,
  domains: Domains,
  { draft, spend }: Gathering,
): void {
  function holdings(roles: string[], allowed: ReadonlySet<string>, scope: string | undefined): Held[] {
    const confinement = scope === undefined ? undefined : domains.confinement(scope);
    const missing = new Set(allowed);
    const held: Held[] = [];
    for (const role of roles) {
      const given = [...(giving.get(role)?.get(scope) ?? [])];
      spend(given.length);
      const denied = given.filter((permission) => !allowed.has(permission));
      let when = confinement;
      if (denied.length > 0) {
        const isDenied = oneOf("permission", denied);
        when = isDenied && fitting(`${confinement ? `${confinement} && ` : ""}!(${isDenied})`);
        if (when === undefined) continue;
      }
      held.push({ role, when });
      for (const permission of given) if (!lacking.get(role)?.has(permission)) missing.delete(permission);
    }
    spend(missing.size * ENTRY_STEPS);
    return missing.size > 0 ? [...held, { role: draft.roleOfSet(missing), when: confinement }] : held;
  }

  for (const id of subjects.users.values()) draft.users.declare(id);
  for (const [scope, answers] of scopes) {
    // Users who share a set of permissions also have the same roles.
    const known = new WeakMap<object, Held[]>();
    for (const name of answers.subjects()) {
      const id = subjects.users.get(name);
      if (id === undefined) continue;
      const allowed = answers.ofUser(name);
      const held =
        known.get(allowed) ??
        holdings(
          answers.directRoles(name).flatMap((role) => subjects.roles.get(role) ?? []),
          allowed,
          scope,
        );
      known.set(allowed, held);
      spend(held.length * ENTRY_STEPS + 1);
      for (const { role, when } of held) draft.assign({ holder: { kind: "user", id }, role, scope, when });
    }
  }
}
