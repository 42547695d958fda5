import type { Grant, Items, Link } from "../../../src/model/index.js";
import { closure, isSubset, meets, remembered, union, within, without, type Ids } from "./sets.js";
import { find, idsOf, linksOf, namedBy, rootOf, type World } from "./world.js";

export interface Carried {
  roles: Ids;
  permissions: Ids;
}

export const withJuniors = (world: World, roles: Iterable<string>) =>
  closure(roles, (role) => find(world.roles, role)?.juniors ?? []);
export const atOrBelow = remembered((world: World, role: string) => withJuniors(world, [role]));

export const withImplied = (world: World, permissions: Iterable<string>) =>
  closure(permissions, (id) => find(world.permissions, id)?.implies ?? []);
export const withImplying = (world: World, permissions: Iterable<string>) =>
  closure(permissions, (id) => idsOf(world.permissions.filter(({ implies }) => implies.includes(id))));

export const partsOf = (world: World, ability: string) => find(world.abilities, ability)?.permissions ?? [];

export const undelegable = remembered((world: World) =>
  withImplying(world, [
    ...idsOf(world.permissions.filter(({ delegable }) => !delegable)),
    ...world.roles.flatMap(({ permissions }) => permissions.filter((id) => id.startsWith("locum:"))),
  ]),
) as (world: World) => Ids;

/** One way in which content gives permissions, before what those imply. */
export interface Way {
  listed: readonly string[];
  when: string | null;
}

/** With `passing`, an ability is a way only if all of it is among those. */
export function waysOf(world: World, items: Items, passing?: Ids): Way[] {
  const roles = [...withJuniors(world, items.roles)].flatMap((id) => find(world.roles, id) ?? []);
  const abilities = [...items.abilities, ...roles.flatMap((role) => role.abilities)].map((id) => partsOf(world, id));
  const whole = abilities.filter((parts) => !passing || isSubset(parts, passing));
  return [
    { listed: [...items.permissions, ...roles.flatMap((role) => role.permissions), ...whole.flat()], when: null },
    ...roles.flatMap((role) => role.conditional.map(({ permission, when }) => ({ listed: [permission], when }))),
  ];
}

export const expand = (world: World, items: Items, passing?: Ids) =>
  withImplied(world, union(waysOf(world, items, passing).map(({ listed }) => listed)));

export const permissionsOf = remembered((world: World, role: string) =>
  expand(world, { roles: [role], abilities: [], permissions: [] }),
);

/** What comes out of one link of a path, or of its root. */
export interface Stage extends Carried {
  link: Link | null;
  /** What could have come through it. */
  passing?: Ids;
  ways: (Way & { permissions: Ids })[];
}

function stage(world: World, items: Items, link: Link | null, roles: Ids, passing?: Ids): Stage {
  const ways = waysOf(world, items, passing).map((way) => ({ ...way, permissions: withImplied(world, way.listed) }));
  const all = union(ways.map(({ permissions }) => permissions));
  return { link, roles, passing, ways, permissions: passing ? within(all, passing) : all };
}

export const stagesOf = remembered((world: World, grant: Grant) => {
  const root = rootOf(world, grant);
  const stages = [stage(world, namedBy(root), null, atOrBelow(world, root.role))];
  for (const link of linksOf(world, grant)) {
    const above = stages.at(-1)!;
    const excepted = withImplying(world, link.except);
    const passing = without(without(above.permissions, excepted), undelegable(world));
    const roles = [...withJuniors(world, link.roles)].filter(
      (role) => above.roles.has(role) && !meets(permissionsOf(world, role), excepted),
    );
    stages.push(stage(world, link, link, new Set(roles), passing));
  }
  return stages;
});

export const carriedBy = (world: World, grant: Grant) => stagesOf(world, grant).at(-1)!;
