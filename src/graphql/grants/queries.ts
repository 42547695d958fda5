import { Arg, Args, Ctx, ID, Query, Resolver } from "type-graphql";
import { inTurns } from "../../engine/index.js";
import type { Input } from "../../model/index.js";
import { UserConnection, userPage, type User } from "../catalogue/users.js";
import type { Context } from "../request/context.js";
import { PlainInput } from "../schema/decorators.js";
import { PageArgs, type Page } from "../schema/paging.js";
import { DelegateInput } from "../writes/delegating.js";
import { Grant, readGrant } from "./grants.js";

@Resolver()
export class GrantQueries {
  @Query(() => Grant, {
    description:
      "One grant, live or ended. Null if there never was one of that id; FORBIDDEN if it does not concern the caller.",
    nullable: true,
  })
  grant(
    @Arg("id", () => ID, { description: "The grant's id." }) id: string,
    @Ctx() { view }: Context,
  ): Promise<Grant | null> {
    return readGrant(id, view);
  }

  @Query(() => UserConnection, { description: "The users to whom a delegation would succeed and give something new." })
  async candidates(
    @PlainInput(() => DelegateInput, "The delegation, without `to`.") input: Input<"delegate">,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { view, caller }: Context,
  ): Promise<Page<User>> {
    return userPage(await inTurns(view.snapshot.candidates(caller.user, input, caller.actingFor)), page, view);
  }
}
