import { Arg, Args, Ctx, ID, Query, Resolver } from "type-graphql";
import type { Context } from "../request/context.js";
import { pageOf, SearchArgs, searched, type Page } from "../schema/paging.js";
import { Json, Revision } from "../schema/scalars.js";
import { Ability, Permission, Role, RoleConnection } from "./roles.js";
import { Group, User, UserConnection, userPage } from "./users.js";

const Id = (thing: string) => Arg("id", () => ID, { description: `The ${thing}'s id.` });
const byId = (thing: string) => ({ description: `One ${thing}. Null if there is none of that id.`, nullable: true });

@Resolver()
export class CatalogueQueries {
  @Query(() => User, { description: "The user that the request is made as. Null for the operator.", nullable: true })
  me(@Ctx() context: Context): User | null {
    return context.caller.user === null ? null : this.user(context.caller.user, context);
  }

  @Query(() => User, byId("user"))
  user(@Id("user") id: string, @Ctx() { view }: Context): User | null {
    const found = view.snapshot.user(id);
    return found ? new User(found.id, view) : null;
  }

  @Query(() => Group, byId("group"))
  group(@Id("group") id: string, @Ctx() { view }: Context): Group | null {
    const found = view.snapshot.group(id);
    return found ? new Group(found.id, view) : null;
  }

  @Query(() => Role, byId("role"))
  role(@Id("role") id: string, @Ctx() { view }: Context): Role | null {
    const found = view.snapshot.role(id);
    return found ? new Role(found.id, view) : null;
  }

  @Query(() => Ability, byId("ability"))
  ability(@Id("ability") id: string, @Ctx() { view }: Context): Ability | null {
    const found = view.snapshot.ability(id);
    return found ? new Ability(found.id, view) : null;
  }

  @Query(() => Permission, byId("permission"))
  permission(@Id("permission") id: string, @Ctx() { view }: Context): Permission | null {
    const found = view.snapshot.permission(id);
    return found ? new Permission(found.id, view) : null;
  }

  @Query(() => UserConnection, { description: "The tenant's users." })
  users(@Args(() => SearchArgs) args: SearchArgs, @Ctx() { view }: Context): Page<User> {
    return userPage(searched(view.snapshot.users(), args.search), args, view);
  }

  @Query(() => RoleConnection, { description: "The tenant's roles." })
  roles(@Args(() => SearchArgs) args: SearchArgs, @Ctx() { view }: Context): Page<Role> {
    return pageOf(
      "roles",
      searched(view.snapshot.roles(), args.search),
      args,
      view.limits,
      ({ id }) => new Role(id, view),
    );
  }

  @Query(() => Revision, { description: "The last write that this answer rests on." })
  revision(@Ctx() { view }: Context): string {
    return view.snapshot.revision;
  }

  @Query(() => Json, {
    description: "The tenant as a policy document, which `applyPolicy` takes back unchanged. It needs locum:read.",
  })
  policy(@Ctx() { view }: Context): object {
    view.access.toPolicy();
    return view.snapshot.policy();
  }
}
