import { Arg, Args, ArgsType, Ctx, ID, Query, Resolver } from "type-graphql";
import { exportPolicy, LocumError, PermissionSet, quote, SECTIONS } from "../../engine/index.js";
import { readGrant } from "../grants/grants.js";
import type { Context } from "../request/context.js";
import { pageSize } from "../request/limits.js";
import { CutArgs } from "../schema/cutting.js";
import { Maybe } from "../schema/decorators.js";
import { pageOf, SearchArgs, type Page } from "../schema/paging.js";
import { Json, Revision } from "../schema/scalars.js";
import { idAndName, matching } from "../schema/search.js";
import {
  Ability,
  AbilityConnection,
  Permission,
  PermissionConnection,
  permissionPage,
  Role,
  RoleConnection,
} from "./roles.js";
import { Group, GroupConnection, User, UserConnection, userPage } from "./users.js";

export const Id = (thing: string) => Arg("id", () => ID, { description: `The ${thing}'s id.` });
const oneById = (thing: string) => ({
  description: `One ${thing}. Null if there is none of that id.`,
  nullable: true,
});

@ArgsType()
class PolicyArgs extends CutArgs {
  @Maybe(() => [String], "The sections to give, such as roles. Left out: all.") sections?: string[] | null;
}

@Resolver()
export class CatalogueQueries {
  @Query(() => User, { description: "The user that the request is made as. Null for the operator.", nullable: true })
  me(@Ctx() context: Context): User | null {
    return context.caller.user === null ? null : this.user(context.caller.user, context);
  }

  @Query(() => User, oneById("user"))
  user(@Id("user") id: string, @Ctx() { view }: Context): User | null {
    const found = view.snapshot.user(id);
    return found ? new User(found.id, view) : null;
  }

  @Query(() => Group, oneById("group"))
  group(@Id("group") id: string, @Ctx() { view }: Context): Group | null {
    const found = view.snapshot.group(id);
    return found ? new Group(found.id, view) : null;
  }

  @Query(() => Role, oneById("role"))
  role(@Id("role") id: string, @Ctx() { view }: Context): Role | null {
    const found = view.snapshot.role(id);
    return found ? new Role(found.id, view) : null;
  }

  @Query(() => Ability, oneById("ability"))
  ability(@Id("ability") id: string, @Ctx() { view }: Context): Ability | null {
    const found = view.snapshot.ability(id);
    return found ? new Ability(found.id, view) : null;
  }

  @Query(() => Permission, oneById("permission"))
  permission(@Id("permission") id: string, @Ctx() { view }: Context): Permission | null {
    const found = view.snapshot.permission(id);
    return found ? new Permission(found.id, view) : null;
  }

  @Query(() => UserConnection, { description: "The tenant's users." })
  users(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<User>> {
    return userPage({ among: view.snapshot.state.users.sequence() }, page, view);
  }

  @Query(() => GroupConnection, { description: "The tenant's groups." })
  groups(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<Group>> {
    return pageOf(
      "groups",
      { among: view.snapshot.state.groups.sequence() },
      page,
      view,
      ({ id }) => new Group(id, view),
    );
  }

  @Query(() => RoleConnection, { description: "The tenant's roles." })
  roles(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<Role>> {
    return pageOf("roles", { among: view.snapshot.state.roles.sequence() }, page, view, ({ id }) => new Role(id, view));
  }

  @Query(() => AbilityConnection, { description: "The tenant's abilities." })
  abilities(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<Ability>> {
    const among = view.snapshot.state.abilities.sequence();
    return pageOf("abilities", { among }, page, view, ({ id }) => new Ability(id, view));
  }

  @Query(() => PermissionConnection, { description: "The tenant's permissions, the built-in ones among them." })
  async permissions(
    @Arg("role", () => ID, { description: "Keeps those that this role has, in any way.", nullable: true })
    role: string | null | undefined,
    @Arg("grant", () => ID, {
      description: "Keeps those that this grant carries. FORBIDDEN if it does not concern the caller.",
      nullable: true,
    })
    grant: string | null | undefined,
    @Args(() => SearchArgs) page: SearchArgs,
    @Ctx() { view }: Context,
  ): Promise<Page<Permission>> {
    const { catalogue } = view.snapshot.state;
    const index = catalogue.permissions;
    const sets = [];
    if (typeof role === "string")
      sets.push(view.snapshot.role(role) ? catalogue.permissionsOf(role.normalize("NFC")) : PermissionSet.EMPTY);
    if (typeof grant === "string") sets.push((await readGrant(grant, view))?.carried() ?? PermissionSet.EMPTY);
    if (sets.length === 0) return permissionPage(index.records, page, view);
    const bits = sets.reduce((a, b) => a.sharedWith(b)).bits();
    return permissionPage(
      bits.map((bit) => index.at(bit)),
      page,
      view,
    );
  }

  @Query(() => Revision, { description: "The last write that this answer rests on." })
  revision(@Ctx() { view }: Context): string {
    return view.snapshot.revision;
  }

  @Query(() => Json, {
    description:
      "The tenant as a policy document, which `applyPolicy` takes back unchanged. `search`, `first` and `after` cut each section; apply such a part only with MERGE. It needs locum:read.",
  })
  policy(
    @Args(() => PolicyArgs) { sections, search, first, after }: PolicyArgs,
    @Ctx() { view }: Context,
  ): Promise<object> {
    view.access.toPolicy();
    const unknown = sections?.find((name) => !SECTIONS.some((section) => section === name));
    if (unknown !== undefined) {
      throw new LocumError("INVALID", `A policy has no section ${quote(unknown)}. It has ${SECTIONS.join(", ")}.`);
    }
    return view.inTurns(
      exportPolicy(view.snapshot.state, {
        sections: sections ?? undefined,
        keeps: matching(search, idAndName),
        first: typeof first === "number" ? pageSize(first, view.limits) : undefined,
        after: after?.normalize("NFC"),
      }),
    );
  }
}
