import { Arg, Args, Ctx, ID, Query, Resolver } from "type-graphql";
import { ANY_CONSENT, candidates, delegationOptions, inboxOf } from "../../engine/index.js";
import type { Input } from "../../model/index.js";
import { Id } from "../catalogue/queries.js";
import { UserConnection, userPage, type User } from "../catalogue/users.js";
import { groundsOf } from "../decisions/decision.js";
import { FreshnessArgs } from "../decisions/inputs.js";
import type { Context } from "../request/context.js";
import { PlainInput } from "../schema/decorators.js";
import { SearchArgs, type Page } from "../schema/paging.js";
import { DelegateInput } from "../writes/delegating.js";
import { Block, BlockConnection, blockPage } from "./blocks.js";
import { Grant, GrantConnection, readGrant } from "./grants.js";
import { chosenGrants, GrantFilter, GrantFilterArgs, grantPage } from "./lists.js";
import { DelegationOption } from "./options.js";

@Resolver()
export class GrantQueries {
  @Query(() => Grant, {
    description:
      "One grant, live or ended. Null if there never was one of that id; FORBIDDEN if it does not concern the caller.",
    nullable: true,
  })
  async grant(
    @Arg("id", () => ID, { description: "The grant's id." }) id: string,
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Ctx() context: Context,
  ): Promise<Grant | null> {
    return readGrant(id, await context.viewAtLeast(atLeast));
  }

  @Query(() => GrantConnection, { description: "The tenant's live grants. It needs locum:read." })
  grants(@Args(() => GrantFilterArgs) args: GrantFilterArgs, @Ctx() { view }: Context): Promise<Page<Grant>> {
    view.access.toPolicy("Listing every grant");
    const { grants } = view.snapshot.state;
    const { kind, role, state } = args.where ?? new GrantFilter();
    let among = grants.sequence();
    if (state === "PENDING") among = grants.sequenceWhere("awaiting", ANY_CONSENT);
    else if (kind === "ASSIGNMENT" && role) among = grants.sequenceWhere("role", role.normalize("NFC"));
    return chosenGrants({ among }, args, view);
  }

  @Query(() => GrantConnection, {
    description:
      "The PENDING delegations that the caller is to accept, or may approve. The operator and locum:admin may approve any but a request, which waits for its delegator.",
  })
  inbox(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<Grant>> {
    const { snapshot, access } = view;
    return grantPage(inboxOf({ ...access.circumstancesIn(snapshot), state: snapshot.state }), page, view);
  }

  @Query(() => [DelegationOption], {
    description:
      "What the caller could delegate: one entry for each source and rule under which anything would pass, in that order.",
  })
  async delegationOptions(
    @Arg("onBehalfOf", () => ID, {
      description: "The delegator, as in `delegate`. The operator must give it.",
      nullable: true,
    })
    onBehalfOf: string | null | undefined,
    @Ctx() { view, caller }: Context,
  ): Promise<DelegationOption[]> {
    const { snapshot, access } = view;
    const isOwn = (onBehalfOf?.normalize("NFC") ?? caller.user) === caller.user;
    const options = await view.inTurns(
      delegationOptions(snapshot.state, onBehalfOf ?? null, access.circumstancesIn(snapshot)),
    );
    return options.map((option) => new DelegationOption(option, () => groundsOf(option.source, isOwn, view), view));
  }

  @Query(() => UserConnection, {
    description:
      "The users to whom a delegation would succeed and give something new. A page tries only as many as it takes; `totalCount` tries all that `search` keeps.",
  })
  candidates(
    @PlainInput(() => DelegateInput, "The delegation, without `to`.") input: Input<"delegate">,
    @Args(() => SearchArgs) page: SearchArgs,
    @Ctx() { view }: Context,
  ): Promise<Page<User>> {
    const { snapshot, access } = view;
    return userPage(candidates(snapshot.state, input, access.circumstancesIn(snapshot)), page, view);
  }

  @Query(() => Block, {
    description:
      "One block. Null if there is none of that id, or no longer; FORBIDDEN if it does not concern the caller.",
    nullable: true,
  })
  block(@Id("block") id: string, @Ctx() { view }: Context): Block | null {
    const found = view.snapshot.state.blocks.get(id.normalize("NFC"));
    if (!found) return null;
    view.access.toBlock(found);
    return new Block(found, view, true);
  }

  @Query(() => BlockConnection, {
    description: "The blocks that are on the caller, or that they made or could have made. With locum:read, all.",
  })
  blocks(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<Block>> {
    return blockPage(view.snapshot.state.blocks.sequence(), page, view);
  }
}
