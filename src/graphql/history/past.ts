import { Arg, Args, ArgsType, Ctx, ID, ObjectType } from "type-graphql";
import { inTurns } from "../../engine/index.js";
import { UserConnection, userPage, type User } from "../catalogue/users.js";
import { Decision } from "../decisions/decision.js";
import { CheckInput, OccasionArgs, optionsOf, CanArgs } from "../decisions/inputs.js";
import { cutIds, decide } from "../decisions/queries.js";
import type { Context } from "../request/context.js";
import type { View } from "../request/view.js";
import { CutArgs } from "../schema/cutting.js";
import { Always } from "../schema/decorators.js";
import { SearchArgs, type Page } from "../schema/paging.js";
import { Revision } from "../schema/scalars.js";

@ArgsType()
class PastWhatCanArgs extends OccasionArgs {
  @Always(() => ID, "Whom the question is about.") user!: string;
}

@ObjectType({
  description: "The tenant at a past instant. Every grant, path, user and role below it is as it was then.",
})
export class Past {
  @Always(() => Revision, "The last write up to that instant.") readonly revision: string;

  constructor(private readonly view: View) {
    this.revision = view.snapshot.revision;
  }

  @Always(() => Decision, "What `check` would have answered.")
  check(
    @Arg("input", () => CheckInput, { description: "The question." }) input: CheckInput,
    @Ctx() { caller }: Context,
  ): ReturnType<typeof decide> {
    return decide(input, caller, this.view);
  }

  @Always(() => [ID], "What `whatCan` would have answered.")
  whatCan(
    @Args(() => PastWhatCanArgs) question: PastWhatCanArgs,
    @Args(() => CutArgs) args: CutArgs,
  ): Promise<string[]> {
    return cutIds(this.view.snapshot.whatCan(question.user, optionsOf(question, this.view)), args, this.view);
  }

  @Always(() => UserConnection, "What `whoCan` would have answered.")
  async whoCan(@Args(() => CanArgs) question: CanArgs, @Args(() => SearchArgs) page: SearchArgs): Promise<Page<User>> {
    const { view } = this;
    return userPage(
      await inTurns(view.snapshot.listWhoCan(question.permission, optionsOf(question, view))),
      page,
      view,
    );
  }
}
