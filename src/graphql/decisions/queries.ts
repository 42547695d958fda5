import { Arg, Args, Ctx, ID, Query, Resolver } from "type-graphql";
import { certain, inTurns, LocumError, type Caller, type Work } from "../../engine/index.js";
import { cutPermissions, idsOf } from "../catalogue/roles.js";
import { UserConnection, userPage, type User } from "../catalogue/users.js";
import type { Context } from "../request/context.js";
import { batchSize } from "../request/limits.js";
import type { View } from "../request/view.js";
import { CutArgs } from "../schema/cutting.js";
import { SearchArgs, type Page } from "../schema/paging.js";
import { AccessClause } from "./clause.js";
import { confined, Decision } from "./decision.js";
import { AnywhereArgs, CheckInput, FreshnessArgs, optionsOf, WhatCanArgs, WhereCanArgs, WhoCanArgs } from "./inputs.js";

function subjectOf(named: string | null | undefined, caller: Caller, view: View): string {
  const user = named?.normalize("NFC") ?? caller.user;
  if (user === null) throw new LocumError("INVALID", "The operator is not a user. Say whom to ask about with `user`.");
  view.access.toAskAbout(user);
  return user;
}

export function decide(input: CheckInput, caller: Caller, view: View): Decision {
  const user = subjectOf(input.user, caller, view);
  const { resource, context, session, onBehalfOf, purpose, via, at } = optionsOf(input, view);
  const asked = { user, permission: input.permission, resource, context, session, onBehalfOf, purpose, via, at };
  return new Decision(asked, confined(view.snapshot.check(asked), view), user === caller.user, view);
}

async function decideWhenReady(input: CheckInput, caller: Caller, view: View | Promise<View>): Promise<Decision> {
  const [decision] = await inTurns(decideAll([input], caller, await view));
  return certain(decision, "the decision");
}

/** A later `at` may have much to settle, and a batch may be long. */
function* decideAll(inputs: readonly CheckInput[], caller: Caller, view: View): Work<Decision[]> {
  const decisions: Decision[] = [];
  for (const input of inputs) {
    if (input.at) yield* view.snapshot.lookAhead(input);
    decisions.push(decide(input, caller, view));
    yield;
  }
  return decisions;
}

/** Of permissions. */
export async function cutIds(ids: readonly string[], args: CutArgs, view: View): Promise<string[]> {
  return idsOf(await cutPermissions(ids, args, view));
}

@Resolver()
export class DecisionQueries {
  @Query(() => Decision, { description: "Whether someone may do something. An unknown user or permission is denied." })
  check(
    @Arg("input", () => CheckInput, { description: "The question." }) input: CheckInput,
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Ctx() context: Context,
  ): Decision | Promise<Decision> {
    const view = context.viewAtLeast(atLeast);
    // A promise slows GraphQL's execution by more than the check costs.
    if (!(view instanceof Promise) && !input.at) return decide(input, context.caller, view);
    return decideWhenReady(input, context.caller, view);
  }

  @Query(() => [Decision], { description: "Many checks on one revision, answered in the order asked." })
  async checkAll(
    @Arg("inputs", () => [CheckInput], { description: "The questions." }) inputs: CheckInput[],
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Ctx() context: Context,
  ): Promise<Decision[]> {
    batchSize(inputs.length, context.limits);
    const view = await context.viewAtLeast(atLeast);
    return inTurns(decideAll(inputs, context.caller, view));
  }

  @Query(() => [ID], { description: "Every permission that `check` would allow to a user." })
  async whatCan(
    @Args(() => WhatCanArgs) question: WhatCanArgs,
    @Args(() => CutArgs) args: CutArgs,
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Ctx() context: Context,
  ): Promise<readonly string[]> {
    const view = await context.viewAtLeast(atLeast);
    const user = subjectOf(question.user, context.caller, view);
    await inTurns(view.snapshot.lookAhead(question));
    return cutIds(view.snapshot.whatCan(user, optionsOf(question, view)), args, view);
  }

  @Query(() => [AccessClause], {
    description:
      "Where a user may do something: `check` allows a resource exactly when a clause matches it. Empty: nowhere.",
  })
  async whereCan(
    @Args(() => WhereCanArgs) question: WhereCanArgs,
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Ctx() context: Context,
  ): Promise<AccessClause[]> {
    const view = await context.viewAtLeast(atLeast);
    const user = subjectOf(question.user, context.caller, view);
    const clauses = await inTurns(view.snapshot.whereCan(user, question.permission, optionsOf(question, view)));
    return clauses.map((clause) => new AccessClause(clause, user === context.caller.user, view));
  }

  @Query(() => [ID], {
    description: "Each permission that has a clause in `whereCan`, by id: those to put in a menu.",
  })
  async whatCanAnywhere(
    @Args(() => AnywhereArgs) question: AnywhereArgs,
    @Args(() => CutArgs) args: CutArgs,
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Ctx() context: Context,
  ): Promise<string[]> {
    const view = await context.viewAtLeast(atLeast);
    const user = subjectOf(question.user, context.caller, view);
    return cutIds(await inTurns(view.snapshot.whatCanAnywhere(user, optionsOf(question, view))), args, view);
  }

  @Query(() => UserConnection, { description: "Everyone whom `check` would allow a permission. It needs locum:check." })
  async whoCan(
    @Args(() => WhoCanArgs) question: WhoCanArgs,
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Args(() => SearchArgs) page: SearchArgs,
    @Ctx() context: Context,
  ): Promise<Page<User>> {
    const view = await context.viewAtLeast(atLeast);
    view.access.toAskAboutEveryone();
    return userPage(
      await inTurns(view.snapshot.listWhoCan(question.permission, optionsOf(question, view))),
      page,
      view,
    );
  }
}

const queries = new DecisionQueries();

/** The same resolvers, without type-graphql's copying of arguments into classes, which costs more than a check does. */
export const DIRECT_RESOLVERS = {
  check: (_: unknown, args: { input: CheckInput } & FreshnessArgs, context: Context) =>
    queries.check(args.input, args, context),
  checkAll: (_: unknown, args: { inputs: CheckInput[] } & FreshnessArgs, context: Context) =>
    queries.checkAll(args.inputs, args, context),
};
