import { ID, InputType } from "type-graphql";
import { Always, describedEnum, Maybe } from "../schema/decorators.js";
import { Dominance, Propagation } from "../schema/enums.js";
import { HolderInput, ItemsInput, ValidityInput } from "../schema/inputs.js";
import { DateTime } from "../schema/scalars.js";
import { GrantRef, mutation, REASON } from "./mutation.js";

const Resilience = describedEnum("Resilience", "Whether a revocation also stops later delegations.", {
  DELETE: "It is taken away, and can be delegated again.",
  NEGATIVE: "The delegation stays, and a block withholds its content until lifted.",
});

const Dependency = describedEnum("Dependency", "On what authority someone revokes.", {
  DEPENDENT: "As the delegator.",
  INDEPENDENT: "As someone whom the rule's `revokers` admits, or as an administrator.",
});

@InputType({ description: "What to take back, and by which scheme." })
class RevokeInput {
  @Always(() => ID, "A delegation, or the id that a family such as ID/1 and ID/2 shares: all go, or none.")
  id!: string;
  @Maybe(() => ItemsInput, "The part to take, which it must carry. Left out: all of it.") only?: ItemsInput;
  @Maybe(() => [ID], "If its holder is a group or role: the members who lose it. Left out: all.") users?: string[];
  @Maybe(() => Propagation, "Whether those further down lose it too.", "GLOBAL") propagation?: string;

  @Maybe(() => Dominance, "STRONG also takes it out of the holder's other delegations of overlapping scope.", "WEAK")
  dominance?: string;

  @Maybe(() => Resilience, "Whether to take it away or to block it.", "DELETE") resilience?: string;
  @Maybe(() => Dependency, "The authority to use. Left out: whichever the caller has.") dependency?: string;

  @Maybe(
    () => ID,
    "For NEGATIVE: the block's id, with /1, /2 and so on for several `users`. Left out, it is generated.",
  )
  blockId?: string;

  @Maybe(() => String, REASON) reason?: string;
}

@InputType({ description: "New times for a grant." })
class ChangeValidityInput {
  @Always(() => ID, "The delegation or assignment.") id!: string;
  @Always(() => ValidityInput, "Its periods from now on. The past and the recurrence stay.") validity!: ValidityInput;
  @Maybe(() => Propagation, "Whether time that it loses is lost further down too.", "GLOBAL") propagation?: string;
  @Maybe(() => String, REASON) reason?: string;
}

@InputType({ description: "What to withhold, and from whom." })
class SuspendInput {
  @Maybe(() => ID, "The block's id. Left out, it is generated.") id?: string;
  @Always(() => HolderInput, "Whom the block is on.") holder!: HolderInput;
  @Maybe(() => ItemsInput, "What to withhold. Left out: each role that the caller may suspend now.") items?: ItemsInput;
  @Maybe(() => String, "The path under which it applies. Left out: everywhere.") scope?: string;
  @Maybe(() => DateTime, "When it runs out. Left out: it stays until lifted.") until?: string;
  @Maybe(() => Propagation, "Whether what they have delegated stops working too.", "GLOBAL") propagation?: string;
  @Maybe(() => String, REASON) reason?: string;
}

@InputType({ description: "Names a block." })
class BlockRef {
  @Always(() => ID, "The block's id.") id!: string;
}

export const revokingMutations = [
  mutation("revoke", RevokeInput, "Takes back a delegation or a part of it. By default all that rests on it goes too."),
  mutation("relinquish", GrantRef, "Gives up a delegation that reaches the caller, and all that they made from it."),
  mutation("shrinkPath", GrantRef, "Revokes each link between the caller and a delegation below them, which stays."),
  mutation(
    "changeValidity",
    ChangeValidityInput,
    "Shortens a delegation or, for its delegator, extends it. An assignment is changed by whoever could have made it.",
  ),
  mutation("suspend", SuspendInput, "An administrator blocks someone's rights, assigned or delegated, ending nothing."),
  mutation("liftBlock", BlockRef, "Ends a block, so that what is still live works again."),
];
