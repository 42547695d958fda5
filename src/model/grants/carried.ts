import type { Catalogue, Expansion } from "../catalogue/catalogue.js";
import { PermissionSet } from "../catalogue/permission-set.js";
import { NO_ITEMS, type Items } from "../catalogue/records.js";
import { notes } from "../notes.js";

export interface Rights {
  readonly roles: ReadonlySet<string>;
  readonly permissions: PermissionSet;
}

/** What comes through one link of a path. */
export interface Carried extends Rights {
  /** Those of `permissions` that the content lists, and does not merely imply. */
  readonly listed: PermissionSet;
  /** Those on which this link puts no condition. Each of the others is in some entry of `conditional`. */
  readonly unconditional: PermissionSet;
  readonly conditional: readonly { readonly when: string; readonly permissions: PermissionSet }[];
  /** What comes through the link before. Null for an assignment. */
  readonly above: Carried | null;
}

export interface Content extends Items {
  readonly except: readonly string[];
}

export const NO_RIGHTS: Rights = { roles: new Set(), permissions: PermissionSet.EMPTY };

export function isNothing({ roles, permissions }: Rights): boolean {
  return roles.size === 0 && permissions.isEmpty;
}

export function rightsWithin(inner: Rights, outer: Rights): boolean {
  return inner.permissions.within(outer.permissions) && [...inner.roles].every((role) => outer.roles.has(role));
}

export function rightsMeet(a: Rights, b: Rights): boolean {
  return a.permissions.meets(b.permissions) || [...a.roles].some((role) => b.roles.has(role));
}

export function rightsWithout(rights: Rights, taken: Rights): Rights {
  return {
    roles: new Set([...rights.roles].filter((role) => !taken.roles.has(role))),
    permissions: rights.permissions.minus(taken.permissions),
  };
}

export function rightsShared(a: Rights, b: Rights): Rights {
  return rightsWithout(a, rightsWithout(a, b));
}

/** The roles and permissions that some items stand for, with all that is below them. */
export function rightsOf(catalogue: Catalogue, items: Items): Rights {
  return { roles: catalogue.belowAny(items.roles), permissions: catalogue.allOf(catalogue.expand(items)) };
}

/** Those of the items that are not wholly among the rights. */
export function itemsOutside(catalogue: Catalogue, items: Items, rights: Rights): Items {
  return {
    roles: items.roles.filter((role) => !rights.roles.has(role)),
    abilities: items.abilities.filter((ability) => !catalogue.partsOf(ability).within(rights.permissions)),
    permissions: items.permissions.filter((id) => !catalogue.permissions.includes(rights.permissions, id)),
  };
}

/** Rights as a person would name them: the topmost roles or, where there are no roles, the permissions. */
export function nameRights(catalogue: Catalogue, { roles, permissions }: Rights): Partial<Items> {
  return roles.size > 0
    ? { roles: topmost(catalogue, [...roles]) }
    : { permissions: catalogue.permissions.idsOf(permissions) };
}

export function topmost(catalogue: Catalogue, roles: readonly string[]): string[] {
  const inherited = catalogue.belowAny(roles.flatMap((role) => catalogue.juniorsOf(role)));
  return roles.filter((role) => !inherited.has(role)).sort();
}

function through(
  catalogue: Catalogue,
  content: Expansion,
  passable: PermissionSet,
  { roles, above }: Pick<Carried, "roles" | "above">,
): Carried {
  const passing = (set: PermissionSet) => catalogue.permissions.withImplied(set).sharedWith(passable);
  const wholeAbilities = content.abilities.map(catalogue.partsOf).filter((parts) => parts.within(passable));
  const plain = PermissionSet.union([content.loose, ...wholeAbilities]);
  const unconditional = passing(plain);
  const conditional = content.conditional
    .map(({ when, permissions }) => ({ when, permissions: passing(permissions).minus(unconditional) }))
    .filter(({ permissions }) => !permissions.isEmpty);
  const permissions = PermissionSet.union([unconditional, ...conditional.map((entry) => entry.permissions)]);
  const listed = PermissionSet.union([plain, ...content.conditional.map((entry) => entry.permissions)]);
  return { permissions, listed: listed.sharedWith(permissions), unconditional, conditional, roles, above };
}

/** Equal content under one source is worked out once. The bound keeps a long-lived source from collecting it all. */
const shared = notes<Catalogue | Carried, Map<string, Carried>>();
const MOST_SHARED = 128;

function share(owner: Catalogue | Carried, key: string, most: number, compute: () => Carried): Carried {
  let known = shared.get(owner);
  if (!known || known.size > most) shared.set(owner, (known = new Map<string, Carried>()));
  let carried = known.get(key);
  if (!carried) known.set(key, (carried = compute()));
  return carried;
}

/** What an assignment of a role carries. */
export function carriedByRole(catalogue: Catalogue, role: string): Carried {
  return share(catalogue, role, Infinity, () =>
    through(catalogue, catalogue.expand({ ...NO_ITEMS, roles: [role] }), catalogue.permissionsOf(role), {
      roles: catalogue.below(role),
      above: null,
    }),
  );
}

/** The permissions that can pass from a source with an `except`. */
export function passableFrom(catalogue: Catalogue, source: Rights, except: readonly string[]): PermissionSet {
  return source.permissions.minus(catalogue.permissions.undelegable).minus(catalogue.permissions.takenWith(except));
}

/** What a delegation of some content carries, from a source that carries `above`. */
export function carry(catalogue: Catalogue, above: Carried, content: Content): Carried {
  const { roles, abilities, permissions, except } = content;
  return share(above, JSON.stringify([roles, abilities, permissions, except]), MOST_SHARED, () => {
    const excepted = catalogue.permissions.setOf(except);
    const named = catalogue.belowAny(roles);
    const passes = (role: string) =>
      above.roles.has(role) && (except.length === 0 || !catalogue.permissionsOf(role).meets(excepted));
    const passing = [...named].filter(passes);
    return through(catalogue, catalogue.expand(content), passableFrom(catalogue, above, except), {
      roles: passing.length === named.size ? named : new Set(passing),
      above,
    });
  });
}
