import { closure } from "../catalogue/graphs.js";
import type { Constraint } from "../constraints/records.js";
import type { State } from "../state/state.js";
import { listIds, quote } from "../words.js";
import { filtered, type Work } from "../work.js";
import type { Found } from "./finding.js";

type Separation = Constraint<"SEPARATE_ROLES" | "SEPARATE_PERMISSIONS">;

export interface Unholdable {
  readonly separation: Separation;
  /** The separated roles or permissions that its holder would have. */
  readonly sides: readonly string[];
}

/** For each role, the sides of a separation that come with it: through its juniors, or through roles that it requires. */
function* sidesByRole(state: State, separation: Separation): Work<Map<string, string[]>> {
  const { catalogue, constraints, roles } = state;
  // A requirement that can be met in another scope escapes a separation that looks at each scope apart.
  const binding = (constraints.where("kind", "REQUIRES_ROLE") as Constraint<"REQUIRES_ROLE">[]).filter(
    ({ acrossScopes, exempt }) => !exempt && (separation.acrossScopes || !acrossScopes),
  );
  const bringing = (role: string) => [
    ...roles.where("junior", role).map(({ id }) => id),
    ...binding.filter(({ requires }) => requires === role).map((each) => each.role),
  ];
  const sides = new Map<string, string[]>();
  const ofRoles = separation.kind === "SEPARATE_ROLES";
  // The model refuses a role that breaks a separation of permissions on its own.
  if (!ofRoles && binding.length === 0) return sides;
  for (const side of ofRoles ? separation.roles : separation.permissions) {
    const has = (role: string) => catalogue.permissions.includes(catalogue.permissionsOf(role), side);
    for (const role of closure(ofRoles ? [side] : yield* filtered(roles.ids(), has), bringing)) {
      sides.set(role, [...(sides.get(role) ?? []), side]);
    }
    yield;
  }
  return sides;
}

/** The roles that nobody could be assigned, each with the first separation that forbids it. */
export function* unholdableRoles(state: State): Work<Map<string, Unholdable>> {
  const found = new Map<string, Unholdable>();
  for (const separation of state.constraints.all()) {
    if (separation.kind !== "SEPARATE_ROLES" && separation.kind !== "SEPARATE_PERMISSIONS") continue;
    if (separation.exempt) continue;
    for (const [role, sides] of yield* sidesByRole(state, separation)) {
      if (sides.length > separation.max && !found.has(role)) found.set(role, { separation, sides });
    }
  }
  return found;
}

export function* unholdableFindings(state: State): Work<Found[]> {
  return Array.from(yield* unholdableRoles(state), ([role, { separation, sides }]) => {
    const ofRoles = separation.kind === "SEPARATE_ROLES";
    return {
      subject: role,
      roles: [role, ...(ofRoles ? sides.filter((side) => side !== role) : [])],
      permissions: ofRoles ? [] : sides,
      constraint: separation.id,
      message: `Nobody can be assigned role ${quote(role)}: they would hold ${listIds(sides)}, and constraint ${quote(separation.id)} allows only ${separation.max} of these. Split the role, or loosen the constraint.`,
    };
  });
}
