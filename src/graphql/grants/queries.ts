import { Arg, Args, Ctx, ID, Query, Resolver } from "type-graphql";
import type { Input } from "../../model/index.js";
import { UserConnection, userPage, type User } from "../catalogue/users.js";
import type { Context } from "../request/context.js";
import { PlainInput } from "../schema/decorators.js";
import { PageArgs, type Page } from "../schema/paging.js";
import { DelegateInput } from "../writes/delegating.js";
import { Grant, grantOf } from "./grants.js";

@Resolver()
export class GrantQueries {
  @Query(() => Grant, {
    description:
      "One grant, live or ended. Null if there never was one of that id; FORBIDDEN if it does not concern the caller.",
    nullable: true,
  })
  async grant(
    @Arg("id", () => ID, { description: "The grant's id." }) id: string,
    @Ctx() { view }: Context,
  ): Promise<Grant | null> {
    const found = id.isWellFormed() ? await view.grant(id.normalize("NFC")) : undefined;
    if (!found) return null;
    await view.admit(found);
    return grantOf(found, view);
  }

  @Query(() => UserConnection, { description: "The users to whom a delegation would succeed and give something new." })
  candidates(
    @PlainInput(() => DelegateInput, "The delegation, without `to`.") input: Input<"delegate">,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { view, caller }: Context,
  ): Page<User> {
    return userPage(view.snapshot.candidates(caller.user, input), page, view);
  }
}
