import type { Block, Grant } from "../../../src/model/index.js";
import { atOrBelow, carriedBy, partsOf, permissionsOf, waysOf, withImplied, withImplying } from "./content.js";
import { begunFor, isOrIsIn } from "./reach.js";
import { isSubset, meets, union, without } from "./sets.js";
import { covers, namedBy, overlap, pathOf, upstreamOf, type World } from "./world.js";

/** A block or a transfer applies to a check without a resource, whatever its scope. */
export const bearsOn = (scope: string | null, resource: string | null) => resource === null || covers(scope, resource);

export const isOn = (world: World, { holder, scope }: Block, user: string) =>
  holder.kind === "ROLE"
    ? begunFor(world, user).some((assignment) => assignment.role === holder.id && overlap(assignment.scope, scope))
    : isOrIsIn(world, user, holder);

/** The names that a block strikes from a grant, and the permissions that it takes however the grant has them. */
function effectOf(world: World, block: Block, grant: Grant) {
  const named = namedBy(grant);
  const listed = [...block.permissions, ...block.abilities.flatMap((ability) => partsOf(world, ability))];
  if (block.kind === "SUSPENSION") {
    const roles = block.roles.filter((role) => grant.kind === "delegation" || carriedBy(world, grant).roles.has(role));
    return {
      roles: union(roles.map((role) => atOrBelow(world, role))),
      abilities: block.abilities,
      taken: union([listed, ...roles.map((role) => permissionsOf(world, role))]),
    };
  }
  if (grant.kind === "assignment") return { roles: [], abilities: [], taken: [] };
  if (block.kind === "WEAK") {
    return { ...block, taken: block.permissions.filter((permission) => named.permissions.includes(permission)) };
  }
  const seniors = named.roles.filter((role) => meets(block.roles, atOrBelow(world, role)));
  return { roles: seniors, abilities: block.abilities, taken: listed };
}

/** Says whether a `conditional` entry is true for a permission, on one grant of a path. */
type Holds = (when: string | null, permission: string, step: Grant) => boolean;

/** Whether these blocks, together, remove a permission from a grant. */
function lossTo(world: World, blocks: Block[], grant: Grant, holds: Holds) {
  if (blocks.length === 0) return () => false;
  const effects = blocks.map((block) => effectOf(world, block, grant));
  const named = namedBy(grant);
  const kept = {
    roles: [...without(named.roles, union(effects.map(({ roles }) => roles)))],
    abilities: [...without(named.abilities, union(effects.map(({ abilities }) => abilities)))],
    permissions: named.permissions,
  };
  // A named ability that is blocked must not stay whole through the other names.
  const otherwise = union(
    waysOf(world, kept, carriedBy(world, grant).passing).map(({ listed }) => withImplied(world, listed)),
  );
  const whole = [...without(named.abilities, new Set(kept.abilities))]
    .map((ability) => partsOf(world, ability))
    .filter((parts) => isSubset(parts, otherwise));
  const taken = withImplying(world, union([...effects.map((effect) => effect.taken), ...whole]));
  const left = { ...kept, permissions: [...without(named.permissions, taken)] };
  const ways = waysOf(world, left, carriedBy(world, grant).passing);
  return (permission: string) =>
    taken.has(permission) ||
    !ways.some(({ listed, when }) => withImplied(world, listed).has(permission) && holds(when, permission, grant));
}

/** Whether blocks on the user, or GLOBAL ones on those upstream, remove a permission from a grant at a resource. */
export function blockedFor(world: World, user: string, grant: Grant, resource: string | null, holds: Holds) {
  const people = [...upstreamOf(world, grant), user];
  const inScope = world.blocks.filter(({ scope }) => bearsOn(scope, resource));
  const losses = pathOf(world, grant).map((step, i) => {
    const binding = inScope.filter(({ propagation }) => step === grant || propagation === "GLOBAL");
    return lossTo(
      world,
      binding.filter((block) => isOn(world, block, people[i])),
      step,
      holds,
    );
  });
  return (permission: string) => losses.some((loses) => loses(permission));
}
