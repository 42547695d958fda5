import { Arg, ID, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import type { View } from "../request/view.js";
import { Always, Maybe } from "../schema/decorators.js";
import { connectionOf } from "../schema/paging.js";

const NAME = "What people call it.";
const DESCRIPTION = "What it is for.";

// History names things that may have been removed since. Each such thing keeps its id, and has nothing else.

@ObjectType({ description: "One thing that may be done, such as invoice:approve." })
export class Permission {
  @Always(() => ID, "What checks ask for.") readonly id: string;
  @Maybe(() => String, NAME) readonly name: string | null;
  @Maybe(() => String, DESCRIPTION) readonly description: string | null;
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
    this.delegable = this.record?.delegable ?? false;
  }

  @Always(() => [Permission], "The permissions that it directly brings with it.")
  implies(): Permission[] {
    return (this.record?.implies ?? []).map((id) => new Permission(id, this.view));
  }
}

@ObjectType({ description: "Permissions that belong together, and are delegated all or none." })
export class Ability {
  @Always(() => ID, "Unique among abilities.") readonly id: string;
  @Maybe(() => String, NAME) readonly name: string | null;
  @Maybe(() => String, DESCRIPTION) readonly description: string | null;

  private readonly record: Model.Ability | undefined;

  constructor(
    id: string,
    private readonly view: View,
  ) {
    this.record = view.snapshot.ability(id);
    this.id = id;
    this.name = this.record?.name ?? null;
    this.description = this.record?.description ?? null;
  }

  @Always(() => [Permission], "What it consists of.")
  permissions(): Permission[] {
    return (this.record?.permissions ?? []).map((id) => new Permission(id, this.view));
  }
}

@ObjectType({ description: "A job: its own permissions and abilities, and all that its juniors have." })
export class Role {
  @Always(() => ID, "Unique among roles.") readonly id: string;
  @Maybe(() => String, NAME) readonly name: string | null;
  @Maybe(() => String, DESCRIPTION) readonly description: string | null;

  private readonly record: Model.Role | undefined;

  constructor(
    id: string,
    private readonly view: View,
  ) {
    this.record = view.snapshot.role(id);
    this.id = id;
    this.name = this.record?.name ?? null;
    this.description = this.record?.description ?? null;
  }

  @Always(() => [Role], "The roles directly below it.")
  juniors(): Role[] {
    return (this.record?.juniors ?? []).map((id) => new Role(id, this.view));
  }

  @Always(() => [Role], "The roles directly above it.")
  seniors(): Role[] {
    return this.record ? this.view.snapshot.seniorsOf(this.id).map(({ id }) => new Role(id, this.view)) : [];
  }

  @Always(() => [Ability], "Its own abilities.")
  abilities(): Ability[] {
    return (this.record?.abilities ?? []).map((id) => new Ability(id, this.view));
  }

  @Always(() => [Permission], "The permissions that it lists, conditional ones too.")
  permissions(
    @Arg("inherited", () => Boolean, {
      description: "Whether to add all that it has through juniors, abilities and `implies`.",
      nullable: true,
      defaultValue: false,
    })
    inherited: boolean | null,
  ): Permission[] {
    if (!this.record) return [];
    return this.view.snapshot.permissionsOf(this.id, inherited ?? false).map(({ id }) => new Permission(id, this.view));
  }

  @Always(() => [Role], "This role, and those below it whose every senior is above or below this one.")
  adminScope(): Role[] {
    return this.record ? this.view.snapshot.adminScopeOf(this.id).map(({ id }) => new Role(id, this.view)) : [];
  }
}

export const RoleConnection = connectionOf("RoleConnection", "roles", () => Role);
