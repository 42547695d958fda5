import { Float, ID, InputType, Int } from "type-graphql";
import { Always, describedEnum, Maybe } from "../schema/decorators.js";
import { Activation, Dominance } from "../schema/enums.js";
import { HolderInput, ValidityInput } from "../schema/inputs.js";
import { Duration, Json, Revision } from "../schema/scalars.js";
import { mutation, REASON } from "./mutation.js";

const ApplyMode = describedEnum("ApplyMode", "What becomes of the entries that a policy document leaves out.", {
  MERGE: "They stay.",
  REPLACE: "They are removed, in each section that the document has.",
});

const FeedbackKind = describedEnum("FeedbackKind", "Where a score comes from.", {
  EXPERIENCE: "How the user did at something.",
  RECOMMENDATION: "What someone else thinks of them.",
});

@InputType({ description: "A policy document, and guards against applying it blindly." })
class ApplyPolicyInput {
  @Always(() => Json, "The policy, as its file has it.") document!: object;
  @Maybe(() => ApplyMode, "What becomes of entries that it leaves out.", "MERGE") mode?: string;
  @Maybe(() => Revision, "Applies it only if this is still the latest revision (CONFLICT).") ifRevision?: string;
  @Maybe(() => Int, "Applies it only if at most this many grants end (TOO_MANY_ENDED).") maxEnded?: number;
}

@InputType({ description: "A role for a user or group." })
class AssignInput {
  @Maybe(() => ID, "Makes the request safe to repeat, as in `delegate`. Left out, one is generated.") id?: string;
  @Always(() => HolderInput, "The user or group.") to!: HolderInput;
  @Always(() => ID, "The role.") role!: string;
  @Maybe(() => String, "The path of the resources that it covers. Left out: all.") scope?: string;
  @Maybe(() => ValidityInput, "When it is in force. Left out: from now on.") validity?: ValidityInput;
  @Maybe(() => String, "A CEL expression that must be true at each check.") when?: string;
  @Maybe(() => Boolean, "Whether it counts towards prerequisites.", true) mobile?: boolean;
  @Maybe(() => Activation, "Whether it works without a session.", "AUTOMATIC") activation?: string;

  @Maybe(
    () => Duration,
    "With `activation: REQUIRED`: how long one activation may run. Each must then give a `reason`.",
  )
  maxActivation?: string;

  @Maybe(() => String, REASON) reason?: string;
}

@InputType({ description: "Which assignments to end." })
class UnassignInput {
  @Always(() => HolderInput, "The user or group that they were made to.") from!: HolderInput;
  @Always(() => ID, "The role.") role!: string;
  @Maybe(() => String, "Ends only those with this very scope. Left out: whatever their scope.") scope?: string;
  @Maybe(() => Dominance, "STRONG also ends that holder's assignments of senior roles.", "WEAK") dominance?: string;
  @Maybe(() => String, REASON) reason?: string;
}

@InputType({ description: "What to add to a role: `permission` or `ability`." })
class GrantPermissionInput {
  @Always(() => ID, "The role.") role!: string;
  @Maybe(() => ID, "The permission to add.") permission?: string;
  @Maybe(() => ID, "The ability to add.") ability?: string;
  @Maybe(() => Boolean, "Whether it counts towards admin rules' prerequisites. The latest wins.", true)
  mobile?: boolean;
}

@InputType({ description: "What to take from a role: `permission` or `ability`." })
class RevokePermissionInput {
  @Always(() => ID, "The role.") role!: string;
  @Maybe(() => ID, "The permission to take.") permission?: string;
  @Maybe(() => ID, "The ability to take.") ability?: string;
  @Maybe(() => Dominance, "STRONG also takes it from every role below.", "WEAK") dominance?: string;
}

@InputType({ description: "One edge of the role hierarchy." })
class JuniorInput {
  @Always(() => ID, "The role that inherits.") senior!: string;
  @Always(() => ID, "The role that it inherits from.") junior!: string;
}

@InputType({ description: "One direct membership of a group." })
class MemberInput {
  @Always(() => ID, "The group.") group!: string;
  @Always(() => HolderInput, "The user or group inside it.") member!: HolderInput;
}

@InputType({ description: "Changes to a user. A field that is left out stays as it is." })
class UpdateUserInput {
  @Always(() => ID, "The user.") id!: string;
  @Maybe(() => String, "What people call them. Null takes the name away.") name?: string;
  @Maybe(() => Json, "A map of the attributes to set, with null for each to remove. The others stay.") attrs?: object;
  @Maybe(() => Boolean, "Whether to deny all their checks and refuse all their writes.") disabled?: boolean;
}

@InputType({ description: "One score for a user." })
class FeedbackInput {
  @Always(() => ID, "Whom it is about, who may not be the caller.") user!: string;
  @Always(() => FeedbackKind, "Where it comes from.") kind!: string;
  @Always(() => Float, "From 0, the worst, to 1.") score!: number;
  @Maybe(() => Float, "How much it counts beside the others. More than 0.", 1) weight?: number;
}

export const administrationMutations = [
  mutation("applyPolicy", ApplyPolicyInput, "Applies a policy document in one write. Doing so twice changes nothing."),
  mutation("assign", AssignInput, "Gives a role to a user or group, as a new assignment beside any that they have."),
  mutation("unassign", UnassignInput, "Ends assignments, and all that was delegated from them. NOT_FOUND if none."),
  mutation("grantPermission", GrantPermissionInput, "Adds a permission or ability to a role."),
  mutation("revokePermission", RevokePermissionInput, "Takes a permission or ability from a role that has it."),
  mutation("addJunior", JuniorInput, "Makes one role inherit from another."),
  mutation("removeJunior", JuniorInput, "Stops one role inheriting directly from another. NOT_FOUND if it does not."),
  mutation("addMember", MemberInput, "Puts a user or group in a group."),
  mutation("removeMember", MemberInput, "Takes a direct member out of a group. NOT_FOUND if they are not one."),
  mutation(
    "updateUser",
    UpdateUserInput,
    "Changes a user who exists. Delegations that they no longer qualify for end.",
  ),
  mutation("recordFeedback", FeedbackInput, "Adds to what a user's trust is worked out from. It needs locum:feedback."),
];
