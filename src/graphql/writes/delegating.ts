import { ID, InputType, Int } from "type-graphql";
import { Generalization } from "../purposes/generalization.js";
import { Always, Maybe } from "../schema/decorators.js";
import { Mode, TicketPer } from "../schema/enums.js";
import { HolderInput, PrerequisiteInput, ValidityInput } from "../schema/inputs.js";
import { AllowanceInput } from "../usage/allowances.js";
import { GrantRef, mutation } from "./mutation.js";

@InputType({ description: "A role, as one user has it." })
class UserRoleInput {
  @Always(() => ID, "The user.") user!: string;
  @Always(() => ID, "The role.") role!: string;
}

@InputType({ description: "Makes a delegation work only once activated in a session, and limits when it can be." })
class TicketInput {
  @Maybe(() => Int, "How often it can be activated. Left out: any number of times.") maxActivations?: number;
  @Maybe(() => TicketPer, "What `maxActivations` is counted over.", "ALL") per?: string;
  @Maybe(() => [UserRoleInput], "It works only while each of these is active.") whileActive?: UserRoleInput[];
  @Maybe(() => [UserRoleInput], "It works only while none of these is active.") whileInactive?: UserRoleInput[];
}

@InputType({ description: "What to pass on, to whom, and on what terms. Name some items, or give `everything`." })
export class DelegateInput {
  @Maybe(
    () => ID,
    "Makes the request safe to repeat: sent again unchanged, it returns the same grants and makes none. Several delegations get ID/1, ID/2 and so on. It may not hold ~, or begin with user: or group:. Left out, one is generated.",
  )
  id?: string;

  @Maybe(() => [HolderInput], "The recipients, each once. All get it, or none does.") to?: HolderInput[];

  @Maybe(() => ID, "One of `templates`, in place of items. It fills in each field that is left at its default.")
  template?: string;

  @Maybe(() => [ID], "Roles to pass on, each with its juniors.") roles?: string[];
  @Maybe(() => [ID], "Abilities to pass on.") abilities?: string[];
  @Maybe(() => [ID], "Single permissions to pass on.") permissions?: string[];

  @Maybe(
    () => Boolean,
    "Passes on all that the rules allow, in one delegation from each of the caller's grants.",
    false,
  )
  everything?: boolean;

  @Maybe(() => [ID], "Permissions to hold back, with those that imply them.") except?: string[];
  @Maybe(() => ID, "The grant to delegate from. Left out, Locum finds one, or several.") source?: string;
  @Maybe(() => String, "A path such as eu/berlin, inside the source's scope. Left out: the source's.") scope?: string;
  @Maybe(() => ValidityInput, "When it is in force, inside the source's time.") validity?: ValidityInput;
  @Maybe(() => String, "A CEL expression that must be true at each check.") when?: string;
  @Maybe(() => String, "A CEL expression that must be, and stay, true of each recipient, `to`.") where?: string;
  @Maybe(() => Mode, "What it leaves to the delegator and gives the holder.", "GRANT") mode?: string;

  @Maybe(() => Int, "How many more times it may be passed on. Null asks for all that source and rule allow.", 0)
  furtherSteps?: number | null;

  @Maybe(() => PrerequisiteInput, "What anyone further down must be.") onwardTo?: PrerequisiteInput;
  @Maybe(() => TicketInput, "Limits on its use. With a ticket it cannot be passed on.") ticket?: TicketInput;

  @Maybe(() => AllowanceInput, "A budget for each recipient, shared with all to whom they pass it on.")
  allowance?: AllowanceInput;

  @Maybe(() => [ID], "It allows only checks that name one of these purposes, or one below. Left out: the source's.")
  purposes?: string[];

  @Maybe(
    () => Generalization,
    "The finest level at which it allows, no finer than the source's. Left out: the source's.",
  )
  level?: string;

  @Maybe(() => ID, "The delegator, if that is not the caller: for the operator, and under DELEGATE_FOR.")
  onBehalfOf?: string;

  @Maybe(() => String, "Why. It stays on the delegation.") reason?: string;
}

export const delegatingMutations = [
  mutation("delegate", DelegateInput, "Passes on rights that the caller holds, if a delegation rule allows it."),
  mutation("accept", GrantRef, "The recipient agrees to a delegation that waits for them."),
  mutation("approve", GrantRef, "An approver agrees to a delegation that waits for approval."),
  mutation("decline", GrantRef, "The recipient or an approver ends a delegation that waits for consent."),
];
