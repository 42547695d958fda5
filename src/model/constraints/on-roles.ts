import type { State } from "../state/state.js";
import { listIds, quote } from "../words.js";
import type { Breach } from "./breach.js";
import type { Constraint } from "./records.js";

function faultOfRole({ catalogue }: State, constraint: Constraint, role: string): string | undefined {
  const has = (permission: string) => catalogue.permissions.includes(catalogue.permissionsOf(role), permission);
  if (constraint.kind === "SEPARATE_PERMISSIONS") {
    const held = constraint.permissions.filter(has);
    if (held.length <= constraint.max) return undefined;
    return `Role ${quote(role)} would have ${listIds(held)}, and may have at most ${constraint.max} of them.`;
  }
  if (constraint.kind !== "REQUIRES_PERMISSION" || !has(constraint.permission) || has(constraint.requires))
    return undefined;
  return `Role ${quote(role)} would have ${quote(constraint.permission)}, and needs ${quote(constraint.requires)} with it.`;
}

/** The breaches that roles make on their own, whoever holds them. */
export function breachesByRoles(state: State): Breach[] {
  const constraints = (["SEPARATE_PERMISSIONS", "REQUIRES_PERMISSION"] as const).flatMap((kind) =>
    state.constraints.where("kind", kind),
  );
  return constraints.flatMap((constraint) =>
    state.roles.ids().flatMap((role) => {
      const what = faultOfRole(state, constraint, role);
      return what === undefined ? [] : { constraint, what, claims: [] };
    }),
  );
}
