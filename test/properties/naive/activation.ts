import type { Activation, Grant } from "../../../src/model/index.js";
import { atOrBelow, carriedBy, permissionsOf, type Carried } from "./content.js";
import { forecast } from "./future.js";
import { grantsReaching } from "./reach.js";
import { meets, remembered, union, within, without } from "./sets.js";
import { find, rootOf, type World } from "./world.js";

/** A grant, or as much of it as is active. */
export interface Held extends Carried {
  grant: Grant;
}

export const whole = (world: World, grant: Grant): Held => ({ ...carriedBy(world, grant), grant });

function activated(world: World, { grant: id, role }: Activation): Held {
  const held = whole(world, find(world.grants, id)!);
  if (role === null) return held;
  const roles = within(held.roles, atOrBelow(world, role));
  return { grant: held.grant, roles, permissions: within(held.permissions, permissionsOf(world, role)) };
}

/** In one session of the user's, or in all. */
export const activeFor = (world: World, user: string, session?: string) =>
  world.sessions
    .filter((each) => each.user === user && (session === undefined || each.id === session))
    .flatMap(({ activations }) => activations.map((activation) => activated(world, activation)));

/** Which of some separated roles this counts as, whole or by a telling piece. */
export function separatedRoles(world: World, held: Held, roles: readonly string[]) {
  const inRoot = carriedBy(world, rootOf(world, held.grant)).roles;
  return roles.filter((role) => {
    if (held.roles.has(role)) return true;
    if (held.grant.kind === "assignment" || !inRoot.has(role)) return false;
    const ofOthers = union(roles.filter((other) => other !== role).map((other) => permissionsOf(world, other)));
    return meets(held.permissions, without(permissionsOf(world, role), ofOthers));
  });
}

const everReaching = remembered((world: World, user: string) =>
  [...new Set(forecast(world).flatMap((then) => grantsReaching(then, user)))].filter(
    (grant) => grant.kind === "assignment" || grant.mode !== "RELAY",
  ),
);

export function isSeparated(world: World, user: string, grant: Grant) {
  return world.constraints.some((constraint) => {
    if (constraint.kind !== "SEPARATE_ACTIVE_ROLES" || constraint.exempt?.includes(user)) return false;
    const { roles, max } = constraint;
    if (separatedRoles(world, whole(world, grant), roles).length === 0) return false;
    const grants = everReaching(world, user).filter(({ kind }) => grant.kind === "delegation" || kind === "assignment");
    const counted = [...grants.map((each) => whole(world, each)), ...activeFor(world, user)];
    return union(counted.map((held) => separatedRoles(world, held, roles))).size > max;
  });
}

export const alwaysNeedsActivation = (world: World, grant: Grant) =>
  rootOf(world, grant).activation === "REQUIRED" || (grant.kind === "delegation" && grant.ticket !== null);
