import { Args, Ctx, Query, Resolver } from "type-graphql";
import { narrowed } from "../../engine/index.js";
import { GrantConnection, type Grant } from "../grants/grants.js";
import { grantPage } from "../grants/lists.js";
import type { Context } from "../request/context.js";
import { SearchArgs, type Page } from "../schema/paging.js";

@Resolver()
export class AskingQueries {
  @Query(() => GrantConnection, {
    description: "The caller's own requests that have no answer yet. Those made of the caller are in `inbox`.",
  })
  requests(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view, caller }: Context): Promise<Page<Grant>> {
    const among = view.snapshot.state.grants.sequenceWhere("requests", caller.user ?? "");
    return grantPage(
      narrowed(view.own(among), ({ holder }) => holder.id === caller.user),
      page,
      view,
    );
  }
}
