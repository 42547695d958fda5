import type { Table } from "../state/table.js";
import { BUILT_IN_PERMISSIONS } from "./built-in.js";
import { closure } from "./graphs.js";
import { PermissionIndex } from "./permission-index.js";
import { PermissionSet } from "./permission-set.js";
import type { Ability, Items, Permission, Role } from "./records.js";

/** What some items list, at any depth of roles, before `implies` is followed. */
export interface Expansion {
  /** Listed on their own, with no condition. */
  readonly loose: PermissionSet;
  readonly abilities: readonly string[];
  readonly conditional: readonly { readonly when: string; readonly permissions: PermissionSet }[];
}

interface Sources {
  readonly permissions: Table<Permission>;
  readonly abilities: Table<Ability>;
  readonly roles: Table<Role, "junior">;
}

function remembered<T>(compute: (id: string) => T): (id: string) => T {
  const known = new Map<string, T>();
  return (id) => {
    let value = known.get(id);
    if (value === undefined) known.set(id, (value = compute(id)));
    return value;
  };
}

function merge(parts: readonly Expansion[]): Expansion {
  return {
    loose: PermissionSet.union(parts.map(({ loose }) => loose)),
    abilities: [...new Set(parts.flatMap(({ abilities }) => abilities))],
    conditional: [...new Set(parts.flatMap(({ conditional }) => conditional))],
  };
}

const indexes = new WeakMap<object, PermissionIndex>();

/** What follows from one version of the permissions, abilities and roles, worked out when first asked for. */
export class Catalogue {
  private readonly tables: Sources;
  private index: PermissionIndex | undefined;
  private empowering: readonly string[] | undefined;

  constructor({ permissions, abilities, roles }: Sources) {
    this.tables = { permissions, abilities, roles };
  }

  get permissions(): PermissionIndex {
    if (this.index) return this.index;
    const { permissions } = this.tables;
    this.index = indexes.get(permissions.version) ?? new PermissionIndex(permissions.all());
    indexes.set(permissions.version, this.index);
    return this.index;
  }

  permission(id: string): Permission | undefined {
    return this.tables.permissions.get(id) ?? BUILT_IN_PERMISSIONS.get(id);
  }

  readonly juniorsOf = (id: string): readonly string[] => this.tables.roles.get(id)?.juniors ?? [];

  /** A role and its juniors at any depth. Nothing, for a role that is gone. */
  readonly below = remembered((id): ReadonlySet<string> =>
    closure(this.tables.roles.has(id) ? [id] : [], this.juniorsOf),
  );

  /** A role and its seniors at any depth. */
  readonly above = remembered((id): ReadonlySet<string> => {
    const { roles } = this.tables;
    return closure(roles.has(id) ? [id] : [], (each) => roles.where("junior", each).map((senior) => senior.id));
  });

  belowAny(roles: readonly string[]): ReadonlySet<string> {
    const [only] = roles;
    if (only !== undefined && roles.length === 1) return this.below(only);
    return closure(
      roles.filter((id) => this.tables.roles.has(id)),
      this.juniorsOf,
    );
  }

  /** The permissions that an ability lists. */
  readonly partsOf = remembered((id) => this.permissions.setOf(this.tables.abilities.get(id)?.permissions ?? []));

  /** What a role lists itself. */
  readonly ownOf = remembered((id): Expansion => {
    const { permissions = [], abilities = [], conditional = [] } = this.tables.roles.get(id) ?? {};
    return {
      loose: this.permissions.setOf(permissions),
      abilities,
      conditional: conditional.map(({ permission, when }) => ({
        when,
        permissions: this.permissions.setOf([permission]),
      })),
    };
  });

  private readonly inheritedOf = remembered((id) => merge(Array.from(this.below(id), this.ownOf)));

  expand({ roles, abilities, permissions }: Items): Expansion {
    return merge([
      { loose: this.permissions.setOf(permissions), abilities, conditional: [] },
      ...roles.map(this.inheritedOf),
    ]);
  }

  /** Every permission of an expansion, conditional ones too, with what they imply. */
  allOf({ loose, abilities, conditional }: Expansion): PermissionSet {
    const parts = [loose, ...abilities.map(this.partsOf), ...conditional.map(({ permissions }) => permissions)];
    return this.permissions.withImplied(PermissionSet.union(parts));
  }

  /** Every permission that a role has, by whatever way. */
  readonly permissionsOf = remembered((id) => this.allOf(this.inheritedOf(id)));

  get rolesWithBuiltIns(): readonly string[] {
    const { builtIn } = this.permissions;
    return (this.empowering ??= this.tables.roles.ids().filter((role) => this.permissionsOf(role).meets(builtIn)));
  }

  /** The permissions that abilities and permissions name, without what those imply. */
  namedIn({ abilities, permissions }: Omit<Items, "roles">): PermissionSet {
    return PermissionSet.union([this.permissions.setOf(permissions), ...abilities.map(this.partsOf)]);
  }

  /** The delegable permissions that a role has and its juniors lack: what it takes to count as the role. */
  readonly essenceOf = remembered((id) => {
    const inherited = PermissionSet.union(this.juniorsOf(id).map(this.permissionsOf));
    return this.permissionsOf(id).minus(inherited).minus(this.permissions.undelegable);
  });

  /** This role, and each below it whose seniors are all in its line. */
  readonly adminScopeOf = remembered((id): ReadonlySet<string> => {
    const { roles } = this.tables;
    const below = this.below(id);
    const inLine = (role: Role) => below.has(role.id) || this.above(id).has(role.id);
    const shared = [...below].filter((each) => !roles.where("junior", each).every(inLine));
    const outside = closure(shared, this.juniorsOf);
    return new Set([...below].filter((each) => !outside.has(each)));
  });
}
