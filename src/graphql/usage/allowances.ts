import { Float, ID, InputType, Int, ObjectType } from "type-graphql";
import { balanceOf } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import type { View } from "../request/view.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";

@InputType({ description: "How much may be done through a delegation and all below it together. Give one or both." })
export class AllowanceInput {
  @Maybe(() => Int, "How many uses.") uses?: number;
  @Maybe(() => Float, "What their amounts may add up to.") amount?: number;
}

const WHILE_LIVE = "Null once no live delegation draws on it";

@ObjectType({ description: "A budget that a delegation shares with all that is passed on from it." })
export class Allowance {
  @Always(() => ID, "The id of the delegation that first had it. Those with the same id are one budget.") id!: string;
  @Maybe(() => Int, "How many uses it allows. Null: any number.") uses!: number | null;
  @Maybe(() => Float, "What their amounts may add up to. Null: anything.") amount!: number | null;
  @Maybe(() => Float, `How many uses have been charged to it. ${WHILE_LIVE}.`) usesSpent!: number | null;
  @Maybe(() => Float, `The sum of their amounts. ${WHILE_LIVE}.`) amountSpent!: number | null;
  @Maybe(() => Int, `How many uses are left. ${WHILE_LIVE}, or if \`uses\` is.`) usesLeft!: number | null;
  @Maybe(() => Float, `How much is left. ${WHILE_LIVE}, or if \`amount\` is.`) amountLeft!: number | null;
}

export function allowanceOf(allowance: Model.Shared, { snapshot: { state } }: View): Fields<Allowance> {
  const balance = balanceOf(state, allowance);
  const isLive = state.grants.sequenceWhere("account", allowance.account).size !== 0;
  return isLive ? balance : { ...balance, usesSpent: null, amountSpent: null, usesLeft: null, amountLeft: null };
}
