import { ID, InputType } from "type-graphql";
import { Always, Maybe } from "../schema/decorators.js";
import { HolderInput, ItemsInput } from "../schema/inputs.js";
import { DelegateInput } from "../writes/delegating.js";
import { mutation, REASON } from "../writes/mutation.js";

@InputType({ description: "What to add to a delegation. Give `add`, `to` or both." })
class AmendInput {
  @Always(() => ID, "A delegation, or the id of a request that made ID/1, ID/2 and so on.") id!: string;
  @Maybe(() => ItemsInput, "Items that every recipient is to have as well.") add?: ItemsInput;
  @Maybe(() => [HolderInput], "Further recipients, who get what the first has, on its terms.") to?: HolderInput[];
  @Maybe(() => String, REASON) reason?: string;
}

@InputType({ description: "Who leaves, and who takes over." })
class OffboardInput {
  @Always(() => ID, "The user who leaves.") user!: string;

  @Maybe(() => ID, "Takes over their personal assignments, with all that was delegated from those. Left out: nobody.")
  successor?: string;

  @Maybe(() => String, REASON) reason?: string;
}

export const askingMutations = [
  mutation(
    "request",
    DelegateInput,
    "Asks the user in `onBehalfOf` for a delegation to the caller, under a requestable rule. It waits seven days for their `approve`.",
  ),
  mutation("amend", AmendInput, "The delegator adds items or recipients, checked as a new delegation would be."),
  mutation(
    "offboard",
    OffboardInput,
    "Disables a user, and ends all that they hold and gave, with their memberships, sessions and keys. It needs locum:admin.",
  ),
];
