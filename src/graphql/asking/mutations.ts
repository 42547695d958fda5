import { ID, InputType } from "type-graphql";
import { Always, Maybe } from "../schema/decorators.js";
import { HolderInput, ItemsInput } from "../schema/inputs.js";
import { DelegateInput } from "../writes/delegating.js";
import { mutation, REASON } from "../writes/mutation.js";

@InputType({ description: "What to add to a delegation. Give `add`, `to` or both." })
class AmendInput {
  @Always(() => ID, "A delegation, or the id that a family such as ID/1 and ID/2 shares.") id!: string;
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
  mutation(
    "amend",
    AmendInput,
    "Lets the delegator extend a delegation to more items or people, judged as a new one would be.",
  ),
  mutation(
    "offboard",
    OffboardInput,
    "Disables a leaver, and ends their grants, their loans to others, and their memberships, sessions and keys. It needs locum:admin.",
  ),
];
