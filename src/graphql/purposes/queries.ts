import { Args, Ctx, ID, ObjectType, Query, Resolver } from "type-graphql";
import type { Context } from "../request/context.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { connectionOf, pageOf, SearchArgs, type Page } from "../schema/paging.js";

@ObjectType({ description: "What a permission may be used for. Its parts and disclosures are in `policy`." })
class Purpose {
  @Always(() => ID, "What a check's `purpose` and a delegation's `purposes` take.") id!: string;
  @Maybe(() => String, "What people call it.") name!: string | null;
  @Maybe(() => String, "What it covers.") description!: string | null;
}

const PurposeConnection = connectionOf("PurposeConnection", "purposes", () => Purpose);

@Resolver()
export class PurposeQueries {
  @Query(() => PurposeConnection, { description: "The tenant's purposes." })
  purposes(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<Fields<Purpose>>> {
    const among = view.snapshot.state.purposes.sequence();
    return pageOf("purposes", { among }, page, view, ({ id, name, description }) => ({ id, name, description }));
  }
}
