import { Args, ArgsType, Ctx, Float, ID, ObjectType, Query, Resolver } from "type-graphql";
import { planPurpose } from "../../engine/index.js";
import { Permission } from "../catalogue/roles.js";
import { FreshnessArgs } from "../decisions/inputs.js";
import { Holder, holderOf } from "../grants/holder.js";
import type { Context } from "../request/context.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { Json } from "../schema/scalars.js";

@ObjectType({ description: "One thing to be done, which can be made a delegation of `needs` to `by`." })
class PlanStep {
  @Always(() => ID, "The purpose that it fulfils.") purpose!: string;
  @Maybe(() => Holder, "Who does it.") by!: typeof Holder | null;
  @Always(() => [Permission], "The permissions that it takes.") needs!: Permission[];
}

@ObjectType({ description: "One way to fulfil a purpose." })
class PurposePlan {
  @Always(() => [PlanStep], "Its purposes that have no parts, or that have a `by` or `needs`; each once, by id.")
  steps!: Fields<PlanStep>[];

  @Always(() => Float, "The sum over its arcs, each as often as the plan passes along it.") cost!: number;
  @Always(() => Float, "The least over its arcs; 1 if it has none.") trust!: number;
  @Always(() => Float, "gamma × cost + (1 − gamma) × (1 − trust).") score!: number;
}

@ArgsType()
class PlanArgs {
  @Always(() => ID, "The purpose to fulfil.") purpose!: string;
  @Always(() => Float, "From 0, where only trust counts, to 1, where only cost does.") gamma!: number;

  @Maybe(
    () => Json,
    "The customer's own trust, from 0 to 1, by the id of a purpose or of whoever does it. It replaces that of the arcs to the purpose.",
  )
  trust?: unknown;
}

@Resolver()
export class PlanQueries {
  @Query(() => PurposePlan, {
    description:
      "The way to fulfil a purpose that has the least score. Null if there is no such purpose. It needs locum:read.",
    nullable: true,
  })
  async planPurpose(
    @Args(() => PlanArgs) { purpose, gamma, trust }: PlanArgs,
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Ctx() context: Context,
  ): Promise<Fields<PurposePlan> | null> {
    const view = await context.viewAtLeast(atLeast);
    view.access.toPolicy("Planning a purpose");
    const plan = await view.inTurns(planPurpose(view.snapshot.state, purpose, gamma, trust));
    if (!plan) return null;
    const steps = plan.steps.map((step) => ({
      purpose: step.purpose,
      by: step.by && holderOf(step.by, view),
      needs: step.needs.map((id) => new Permission(id, view)),
    }));
    return { ...plan, steps };
  }
}
