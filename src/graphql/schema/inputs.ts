import { ID, InputType } from "type-graphql";
import { Always, Maybe } from "./decorators.js";
import { DateTime, Duration } from "./scalars.js";

@InputType({ description: "A user, a group or a role. Give one field." })
export class HolderInput {
  @Maybe(() => ID, "This user.") user?: string;
  @Maybe(() => ID, "The members of this group, at any nesting.") group?: string;
  @Maybe(() => ID, "Those who are assigned exactly this role.") role?: string;
}

@InputType({ description: "Some roles, abilities and permissions." })
export class ItemsInput {
  @Maybe(() => [ID], "The roles.") roles?: string[];
  @Maybe(() => [ID], "The abilities.") abilities?: string[];
  @Maybe(() => [ID], "The permissions.") permissions?: string[];
}

@InputType({ description: "A stretch of time." })
class PeriodInput {
  @Maybe(() => DateTime, "Its first instant. Left out: now.") from?: string;
  @Maybe(() => DateTime, "The first instant after it. Left out: it has no end.") until?: string;
}

@InputType({ description: "Windows that repeat in a time zone, such as office hours. Give `duration` or `end`." })
class RecurrenceInput {
  @Always(() => String, "When the first window opens, in local time: 2030-01-07T09:00.") start!: string;
  @Always(() => String, "How it repeats, as an RFC 5545 rule: FREQ=WEEKLY;BYDAY=MO,WE.") rrule!: string;
  @Maybe(() => Duration, "How long each window stays open.") duration?: string;
  @Maybe(() => String, "The local time at which each window closes: 17:00.") end?: string;
  @Always(() => String, "An IANA name: Europe/Berlin.") timeZone!: string;
}

@InputType({
  description:
    "When a grant is in force. Give `periods`, or else `from` with `until` or `for`. A delegation with no end given runs as long as its source and its rule allow.",
})
export class ValidityInput {
  @Maybe(() => DateTime, "The first instant. Left out: now.") from?: string;
  @Maybe(() => DateTime, "The first instant at which it is over.") until?: string;
  @Maybe(() => Duration, "Its length, counted from `from` in UTC.") for?: string;
  @Maybe(() => [PeriodInput], "Several stretches. Those that touch become one.") periods?: PeriodInput[];
  @Maybe(() => RecurrenceInput, "Narrows the time to these windows.") recurrence?: RecurrenceInput;
}

@InputType({ description: "What a person must be. Every part given must hold, and only assigned roles count." })
export class PrerequisiteInput {
  @Maybe(() => [ID], "They have each of these roles.") allOf?: string[];
  @Maybe(() => [ID], "They have at least one of these roles.") anyOf?: string[];
  @Maybe(() => [ID], "They have none of these roles.") noneOf?: string[];
  @Maybe(() => [ID], "They are in at least one of these groups.") groups?: string[];
  @Maybe(() => String, "This CEL expression is true, with the person as `to`.") where?: string;

  @Maybe(() => Boolean, "Whether `allOf` and `anyOf` need an assignment that covers the scope in question.", false)
  inScope?: boolean;
}
