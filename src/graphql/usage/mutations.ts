import { Float, ID, InputType } from "type-graphql";
import { ResourceInput } from "../decisions/inputs.js";
import { Always, Maybe } from "../schema/decorators.js";
import { Json } from "../schema/scalars.js";
import { mutation } from "../writes/mutation.js";

@InputType({ description: "That someone is about to use a permission." })
class StartUseInput {
  @Always(() => ID, "Names the use. Sent again unchanged, the request books nothing more.") id!: string;
  @Always(() => ID, "Who uses it.") user!: string;
  @Always(() => ID, "What they do.") permission!: string;
  @Maybe(() => ResourceInput, "What they do it to. Stored attributes win over these.") resource?: ResourceInput;
  @Maybe(() => Json, "A map of facts about the occasion, which expressions read as `context`.") context?: object;
  @Maybe(() => ID, "Counts only the rights that come from this person.") onBehalfOf?: string;
  @Maybe(() => ID, "Why they do it, as in a check.") purpose?: string;

  @Maybe(() => Float, "What to charge to allowances, from 0 to 2^53 - 1. Required where one counts amounts.")
  amount?: number;

  @Maybe(() => Boolean, "Whether it lasts until `endUse`, or until it is cut off. If not, it is over at once.", false)
  open?: boolean;
}

@InputType({ description: "A heartbeat of an open use." })
class ContinueUseInput {
  @Always(() => ID, "The use's id.") id!: string;
  @Maybe(() => Json, "Replaces its `context`. Left out, that stays.") context?: object;
}

@InputType({ description: "Names a use." })
class UseRef {
  @Always(() => ID, "The use's id.") id!: string;
}

@InputType({ description: "That an obligation has been met, by a user or for a use." })
class FulfilInput {
  @Always(() => ID, "Its id in a usage rule.") obligation!: string;
  @Maybe(() => ID, "Who met it. Alone, it also renews a recurring one for all their open uses.") user?: string;
  @Maybe(() => ID, "The use that it is for: an open one, or the id that one is about to start with.") use?: string;
}

export const usageMutations = [
  mutation(
    "startUse",
    StartUseInput,
    "Books a use to the first grant that allows it, charges the allowances on that grant's path, and makes the updates of its usage rules. It needs locum:use.",
  ),
  mutation(
    "continueUse",
    ContinueUseInput,
    "Says that an open use goes on. DENIED if it is over. If this very write cuts it off, the outcome is ok and its `use` is not open. It needs locum:use.",
  ),
  mutation("endUse", UseRef, "Ends a use, if it is still open. It needs locum:use."),
  mutation("fulfil", FulfilInput, "Records that an obligation of a usage rule was met. It needs locum:use."),
];
