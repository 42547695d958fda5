import type { EndReason as Ending, GrantState as State, Level as Rank, Mode as Way } from "../../model/index.js";
import { describedEnum } from "./decorators.js";

export const GrantState = describedEnum<State>("GrantState", "How far along a grant is.", {
  PENDING: "It waits for acceptance or approval, and gives nothing yet.",
  ACTIVE: "It gives its content whenever its validity and conditions allow.",
  ENDED: "It is history, and never comes back.",
});

export const Mode = describedEnum<Way>("Mode", "What a delegation leaves to its delegator and gives its holder.", {
  GRANT: "Both can use it.",
  TRANSFER: "The holder can use it, and meanwhile the delegator cannot.",
  RELAY: "The holder can pass it on, but not use it. It needs at least one further step.",
  HANDOVER: "The delegator's own assignment moves to one user for good, once they accept.",
});

export const EndReason = describedEnum<Ending>("EndReason", "Why a grant ended. Values may be added.", {
  REVOKED: "Someone revoked it, or all that it carried.",
  RELINQUISHED: "Its holder gave it up.",
  DECLINED: "Its recipient or an approver said no.",
  UNASSIGNED: "An administrator or a policy ended the assignment, or removed its role.",
  HANDED_OVER: "The assignment moved to someone else.",
  EXPIRED: "Its last period is over.",
  SOURCE_LOST: "The grant that it came from no longer supports it.",
  UNQUALIFIED: "Its recipient stopped meeting its requirements.",
  RULE_WITHDRAWN: "No delegation rule allows it any more.",
  HOLDER_REMOVED: "Its holder was removed from the catalogue.",
  CONSTRAINT: "It gave way so that a constraint would hold.",
  MERGED: "It was an amendment, and its content went into the delegation that it amends, or into a later amendment.",
});

export const Level = describedEnum<Rank>("Level", "How far a user is trusted, or how much trust a permission asks.", {
  LOW: "Trust under 0.5 and not rising, or no feedback yet.",
  MEDIUM: "Neither LOW nor HIGH.",
  HIGH: "Trust over 0.5 and not falling.",
});

export const Propagation = describedEnum("Propagation", "What happens to the delegations further down.", {
  GLOBAL: "They lose it too.",
  LOCAL: "They keep it. Only this holder loses it.",
});

export const Dominance = describedEnum("Dominance", "Whether other ways of having the same thing go too.", {
  WEAK: "Only what is named is taken.",
  STRONG: "So is what would still give it, as each mutation says.",
});

export const TicketPer = describedEnum("TicketPer", "Over what time a ticket's activations are counted.", {
  ALL: "The delegation's whole life.",
  WINDOW: "Each window of its recurrence.",
});

export const Activation = describedEnum("Activation", "Whether an assignment works without a session.", {
  AUTOMATIC: "It does.",
  REQUIRED: "It, and all that is delegated from it, works only while activated.",
});
