import type { State } from "../state/state.js";
import { listIds, quote } from "../words.js";
import { flatMapped, type Work } from "../work.js";
import type { Breach } from "./breach.js";
import type { Constraint } from "./records.js";

function breachByRole({ catalogue }: State, constraint: Constraint, role: string): Breach[] {
  const has = (permission: string) => catalogue.permissions.includes(catalogue.permissionsOf(role), permission);
  if (constraint.kind === "SEPARATE_PERMISSIONS") {
    const held = constraint.permissions.filter(has);
    if (held.length <= constraint.max) return [];
    const what = `Role ${quote(role)} would have ${listIds(held)}, and may have at most ${constraint.max} of them.`;
    return [{ constraint, what, permissions: held, claims: [] }];
  }
  if (constraint.kind !== "REQUIRES_PERMISSION" || !has(constraint.permission) || has(constraint.requires)) return [];
  const what = `Role ${quote(role)} would have ${quote(constraint.permission)}, and needs ${quote(constraint.requires)} with it.`;
  return [{ constraint, what, permissions: [constraint.permission, constraint.requires], claims: [] }];
}

/** The breaches that roles make on their own, whoever holds them. */
export function* breachesByRoles(state: State): Work<Breach[]> {
  const found: Breach[][] = [];
  for (const kind of ["SEPARATE_PERMISSIONS", "REQUIRES_PERMISSION"] as const) {
    for (const constraint of state.constraints.where("kind", kind)) {
      found.push(yield* flatMapped(state.roles.ids(), (role) => breachByRole(state, constraint, role)));
    }
  }
  return found.flat();
}
