import { Args, Ctx, Query, Resolver } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Id } from "../catalogue/queries.js";
import { FreshnessArgs } from "../decisions/inputs.js";
import type { Context } from "../request/context.js";
import { connectionOf, pageOf, SearchArgs, type Page } from "../schema/paging.js";
import { Use } from "./uses.js";

const UseConnection = connectionOf("UseConnection", "uses", () => Use);

@Resolver()
export class UseQueries {
  @Query(() => Use, {
    description: "One use, open or over. Null if there is none of that id. It needs locum:use or locum:audit.",
    nullable: true,
  })
  async use(
    @Id("use") id: string,
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Ctx() context: Context,
  ): Promise<Use | null> {
    const view = await context.viewAtLeast(atLeast);
    view.access.toUses();
    const found =
      view.snapshot.state.uses.get(id.normalize("NFC")) ??
      (id.isWellFormed() ? await view.load.pastUse.load(id) : null);
    return found ? new Use(found, view) : null;
  }

  @Query(() => UseConnection, {
    description:
      "The uses that are going on. A search looks at the id, user, permission and resource. It needs locum:use or locum:audit.",
  })
  openUses(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<Use>> {
    view.access.toUses();
    const textsOf = ({ id, user, permission, resource }: Model.Use) => [id, user, permission, resource ?? ""];
    return pageOf(
      "openUses",
      { among: view.snapshot.state.uses.sequence() },
      page,
      view,
      (use) => new Use(use, view),
      textsOf,
    );
  }
}
