import { Arg, Args, ID, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import type { View } from "../request/view.js";
import { cut, CutArgs, cutting, type Cut } from "../schema/cutting.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { Level } from "../schema/enums.js";
import { connectionOf, pageOf, type Page, type SearchArgs } from "../schema/paging.js";

const NAME = "What people call it.";
const DESCRIPTION = "What it is for.";

export const REMOVED =
  "Whether a grant, block, event or refusal names it, and the catalogue does not have it. Then only its id is left.";

@ObjectType({ description: "One thing that may be done, such as invoice:approve." })
export class Permission {
  @Always(() => ID, "What checks ask for.") readonly id: string;
  @Maybe(() => String, NAME) readonly name: string | null;
  @Maybe(() => String, DESCRIPTION) readonly description: string | null;
  @Always(() => Boolean, REMOVED) readonly removed: boolean;
  @Always(() => Boolean, "Whether a delegation can carry it.") readonly delegable: boolean;

  private readonly record: Model.Permission | undefined;

  constructor(
    id: string,
    private readonly view: View,
  ) {
    this.record = view.snapshot.permission(id);
    this.id = id;
    this.name = this.record?.name ?? null;
    this.description = this.record?.description ?? null;
    this.removed = !this.record;
    this.delegable = this.record?.delegable ?? false;
  }

  @Always(() => [Permission], "The permissions that it directly brings with it.")
  implies(@Args(() => CutArgs) args: CutArgs): Cut<Permission> {
    return cutPermissions(this.record?.implies ?? [], args, this.view);
  }

  @Maybe(() => String, "A CEL expression that must be true of whoever receives it by a delegation.")
  requires(): string | null {
    return this.record?.requires ?? null;
  }

  @Maybe(() => String, "Another, for a delegation of more than 366 days.")
  requiresIfPermanent(): string | null {
    return this.record?.requiresIfPermanent ?? null;
  }

  @Always(() => Level, "The trust that it takes to receive it by a delegation.")
  sensitivity(): Model.Level {
    return this.record?.sensitivity ?? "LOW";
  }
}

@ObjectType({ description: "Permissions that belong together, and are delegated all or none." })
export class Ability {
  @Always(() => ID, "Unique among abilities.") readonly id: string;
  @Maybe(() => String, NAME) readonly name: string | null;
  @Maybe(() => String, DESCRIPTION) readonly description: string | null;
  @Always(() => Boolean, REMOVED) readonly removed: boolean;

  private readonly record: Model.Ability | undefined;

  constructor(
    id: string,
    private readonly view: View,
  ) {
    this.record = view.snapshot.ability(id);
    this.id = id;
    this.name = this.record?.name ?? null;
    this.description = this.record?.description ?? null;
    this.removed = !this.record;
  }

  @Always(() => [Permission], "What it consists of.")
  permissions(@Args(() => CutArgs) args: CutArgs): Cut<Permission> {
    return cutPermissions(this.record?.permissions ?? [], args, this.view);
  }
}

@ObjectType({ description: "A permission that a role has only on a condition." })
class Conditional {
  @Always(() => Permission, "The permission.") permission!: Permission;
  @Always(() => String, "A CEL expression that must be true at each check.") when!: string;
}

@ObjectType({ description: "A job: its own permissions and abilities, and all that its juniors have." })
export class Role {
  @Always(() => ID, "Unique among roles.") readonly id: string;
  @Maybe(() => String, NAME) readonly name: string | null;
  @Maybe(() => String, DESCRIPTION) readonly description: string | null;
  @Always(() => Boolean, REMOVED) readonly removed: boolean;

  private readonly record: Model.Role | undefined;

  constructor(
    id: string,
    private readonly view: View,
  ) {
    this.record = view.snapshot.role(id);
    this.id = id;
    this.name = this.record?.name ?? null;
    this.description = this.record?.description ?? null;
    this.removed = !this.record;
  }

  @Always(() => [Role], "The roles directly below it.")
  juniors(@Args(() => CutArgs) args: CutArgs): Cut<Role> {
    return cutRoles(this.record?.juniors ?? [], args, this.view);
  }

  @Always(() => [Role], "The roles directly above it.")
  seniors(@Args(() => CutArgs) args: CutArgs): Cut<Role> {
    return cutRoles(this.record ? idsOf(this.view.snapshot.seniorsOf(this.id)) : [], args, this.view);
  }

  @Always(() => [Ability], "Its own abilities.")
  abilities(@Args(() => CutArgs) args: CutArgs): Cut<Ability> {
    return cutAbilities(this.record?.abilities ?? [], args, this.view);
  }

  @Always(() => [Permission], "The permissions that it lists, conditional ones too.")
  permissions(
    @Arg("inherited", () => Boolean, {
      description: "Whether to add all that it has through juniors, abilities and `implies`.",
      nullable: true,
      defaultValue: false,
    })
    inherited: boolean | null,
    @Args(() => CutArgs) args: CutArgs,
  ): Cut<Permission> {
    const records = this.record ? this.view.snapshot.permissionsOf(this.id, inherited ?? false) : [];
    return cutPermissions(idsOf(records), args, this.view);
  }

  @Always(() => [Conditional], "Those of its own permissions that count only on a condition.")
  conditional(): Fields<Conditional>[] {
    const entries = this.record?.conditional ?? [];
    return entries.map(({ permission, when }) => ({ permission: new Permission(permission, this.view), when }));
  }

  @Always(() => [Permission], "Those of its own permissions that an admin rule cannot spread from it.")
  immobile(@Args(() => CutArgs) args: CutArgs): Cut<Permission> {
    return cutPermissions(this.record?.immobile ?? [], args, this.view);
  }

  @Always(() => [Ability], "Those of its own abilities that an admin rule cannot spread from it.")
  immobileAbilities(@Args(() => CutArgs) args: CutArgs): Cut<Ability> {
    return cutAbilities(this.record?.immobileAbilities ?? [], args, this.view);
  }

  @Always(() => [Role], "This role, and those below it whose every senior is above or below this one.")
  adminScope(@Args(() => CutArgs) args: CutArgs): Cut<Role> {
    return cutRoles(this.record ? idsOf(this.view.snapshot.adminScopeOf(this.id)) : [], args, this.view);
  }
}

export const RoleConnection = connectionOf("RoleConnection", "roles", () => Role);
export const AbilityConnection = connectionOf("AbilityConnection", "abilities", () => Ability);
export const PermissionConnection = connectionOf("PermissionConnection", "permissions", () => Permission);

export const idsOf = (records: readonly { readonly id: string }[]) => records.map(({ id }) => id);

export function cutRoles(ids: readonly string[], args: CutArgs, view: View): Cut<Role> {
  return cut(ids, args, view, (id) => new Role(id, view));
}

export function cutAbilities(ids: readonly string[], args: CutArgs, view: View): Cut<Ability> {
  return cut(ids, args, view, (id) => new Ability(id, view));
}

export function cutPermissions(ids: readonly string[], args: CutArgs, view: View): Cut<Permission> {
  return cut(ids, args, view, (id) => new Permission(id, view));
}

/** A set can have thousands, and a page can have a thousand sets, so each is spelt out in its turn. */
export async function cutPermissionSet(
  { catalogue }: Model.State,
  set: Model.PermissionSet,
  args: CutArgs,
  view: View,
): Promise<Permission[]> {
  function* chosen(): Model.Work<Permission[]> {
    const ids = catalogue.permissions.idsOf(set);
    return yield* cutting(ids, args, view, (id) => new Permission(id, view));
  }
  return view.inTurns(chosen());
}

export function permissionPage(
  records: Model.Listing<Model.Permission> | readonly Model.Permission[],
  page: SearchArgs,
  view: View,
): Promise<Page<Permission>> {
  return pageOf("permissions", records, page, view, ({ id }) => new Permission(id, view));
}
