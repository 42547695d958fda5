import { ID, InputType } from "type-graphql";
import type * as History from "../../engine/history/index.js";
import { parseInstant } from "../../engine/index.js";
import { Maybe } from "../schema/decorators.js";
import { DateTime } from "../schema/scalars.js";

@InputType({ description: "Which events are wanted. All that is given must hold, of what the caller may see." })
export class EventFilter {
  @Maybe(() => ID, "Those that made, changed or ended this grant, or were aimed at it.") grant?: string | null;

  @Maybe(
    () => ID,
    "Those with this user as actor, or as the holder or delegator of a grant or block that they changed.",
  )
  user?: string | null;

  @Maybe(() => String, "Those of this mutation, or of `time`.") command?: string | null;
  @Maybe(() => Boolean, "Only refused writes, or only the others.") refused?: boolean | null;
  @Maybe(() => DateTime, "Those at this instant or later.") from?: string | null;
  @Maybe(() => DateTime, "Those before this instant.") until?: string | null;
}

export function filterOf(where: EventFilter | null | undefined): History.EventFilter {
  const instant = (text: string | null | undefined) => (text ? parseInstant(text) : undefined);
  return {
    grant: where?.grant?.normalize("NFC"),
    user: where?.user?.normalize("NFC"),
    command: where?.command ?? undefined,
    refused: where?.refused ?? undefined,
    from: instant(where?.from),
    until: instant(where?.until),
  };
}
