import { ID, InputType } from "type-graphql";
import { Always, Maybe } from "../schema/decorators.js";
import { Duration } from "../schema/scalars.js";
import { mutation } from "./mutation.js";

@InputType({ description: "A new session." })
class OpenSessionInput {
  @Always(() => ID, "An id that no session has had before.") id!: string;
  @Maybe(() => Duration, "How long it stays open.", "PT12H") for?: string;
}

@InputType({ description: "Names a session." })
class SessionRef {
  @Always(() => ID, "The session's id.") id!: string;
}

@InputType({ description: "Something to switch on or off in a session: `role` or `grant`." })
class ActivationInput {
  @Always(() => ID, "An open session of the caller's.") session!: string;
  @Maybe(() => ID, "A role, through whichever grants carry it.") role?: string;
  @Maybe(() => ID, "One whole grant.") grant?: string;
  @Maybe(() => String, "Why. A grant with `maxActivation` needs one. It is kept in the log.") reason?: string;
}

export const sessionMutations = [
  mutation("openSession", OpenSessionInput, "Opens a session for the caller, with nothing active in it."),
  mutation(
    "activate",
    ActivationInput,
    "Switches on a role or grant in a session, spending a ticket only if there is no other way. It lapses when its grant stops being in force, and does not come back by itself.",
  ),
  mutation("deactivate", ActivationInput, "Switches off a role or grant in a session, if it is on."),
  mutation("closeSession", SessionRef, "Closes a session, and switches off all that is active in it."),
];
