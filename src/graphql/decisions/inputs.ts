import { ArgsType, ID, InputType } from "type-graphql";
import type { View } from "../request/view.js";
import { Always, Maybe } from "../schema/decorators.js";
import { DateTime, Json, Revision } from "../schema/scalars.js";

const USER = "Whom the question is about. Left out: the caller. Anyone else needs locum:check.";
const PERMISSION = "What they want to do.";
const RESOURCE = "What they want to do it to.";
const CONTEXT = "A map of facts about the occasion, which expressions read as `context`.";
const ON_BEHALF_OF = "Counts only the rights that come from this person. The user's own id counts only assignments.";
const PURPOSE = "What they want it for. A permission that has disclosures is denied without one.";
const AT = "A later instant to answer for, supposing that nothing is written until then. Left out: now.";
const AT_LEAST = "Answers from this revision or a later one, whichever server made it.";

@InputType({ description: "The thing that a check is about." })
export class ResourceInput {
  @Maybe(() => String, "Its path, such as eu/berlin/invoice-17. Left out, only grants with no scope cover it.")
  id?: string | null;

  @Maybe(() => Json, "A map of facts about it, which expressions read as `resource.attrs`.")
  attrs?: object | null;
}

@InputType({ description: "The question whether someone may do something." })
export class CheckInput {
  @Maybe(() => ID, USER) user?: string | null;
  @Always(() => ID, PERMISSION) permission!: string;
  @Maybe(() => ResourceInput, RESOURCE) resource?: ResourceInput | null;
  @Maybe(() => Json, CONTEXT) context?: object | null;
  @Maybe(() => ID, "Counts only what is active in this session of the user's.") session?: string | null;
  @Maybe(() => ID, ON_BEHALF_OF) onBehalfOf?: string | null;
  @Maybe(() => ID, PURPOSE) purpose?: string | null;
  @Maybe(() => ID, "Counts this one grant and no other.") via?: string | null;
  @Maybe(() => DateTime, AT) at?: string | null;
}

@ArgsType()
export class OccasionArgs {
  @Maybe(() => ResourceInput, RESOURCE) resource?: ResourceInput | null;
  @Maybe(() => Json, CONTEXT) context?: object | null;
  @Maybe(() => ID, ON_BEHALF_OF) onBehalfOf?: string | null;
  @Maybe(() => ID, PURPOSE) purpose?: string | null;
}

@ArgsType()
export class CanArgs extends OccasionArgs {
  @Always(() => ID, PERMISSION) permission!: string;
}

@ArgsType()
export class FreshnessArgs {
  @Maybe(() => Revision, AT_LEAST) atLeast?: string | null;
}

@ArgsType()
export class WhatCanArgs extends OccasionArgs {
  @Maybe(() => ID, USER) user?: string | null;
  @Maybe(() => DateTime, AT) at?: string | null;
}

@ArgsType()
export class AnywhereArgs {
  @Maybe(() => ID, USER) user?: string | null;
  @Maybe(() => Json, CONTEXT) context?: object | null;
  @Maybe(() => ID, ON_BEHALF_OF) onBehalfOf?: string | null;
}

@ArgsType()
export class WhereCanArgs extends AnywhereArgs {
  @Always(() => ID, PERMISSION) permission!: string;
}

@ArgsType()
export class WhoCanArgs extends CanArgs {
  @Maybe(() => DateTime, AT) at?: string | null;
}

/** All of a question but its user and permission, in plain objects. */
export function optionsOf(
  { resource, context, session, onBehalfOf: given, purpose, via, at }: Omit<CheckInput, "permission">,
  { access }: View,
) {
  const onBehalfOf = access.onBehalfOf ?? given;
  return {
    resource: resource && { id: resource.id, attrs: resource.attrs },
    context,
    session,
    onBehalfOf,
    purpose,
    via,
    at,
  };
}
