import type { Grant } from "../api/fragments.js";
import { heldOf, spanOf } from "../words/grants.js";
import { holderName, nameOf } from "../words/names.js";
import { localised } from "../words/time.js";
import type { Event } from "./operations.js";

export function whoOf({ actor, actedAs, command }: Event): string {
  if (!actor) return command === "time" ? "Locum" : "The operator";
  return actedAs && actedAs.id !== actor.id ? `${nameOf(actor)}, as ${nameOf(actedAs)},` : nameOf(actor);
}

function loanOf(grant: Grant, { actor, actedAs }: Event): string {
  const lender = grant.__typename === "Delegation" && grant.delegator.id !== (actedAs ?? actor)?.id && grant.delegator;
  return `${heldOf(grant)} to ${holderName(grant.holder)}${lender ? ` for ${nameOf(lender)}` : ""}`;
}

/** What was done, if it was done to one grant alone. */
function deedOf(event: Event, grant: Grant): string | undefined {
  const theirs = `${heldOf(grant)} for ${holderName(grant.holder)}`;
  const hasEnded = grant.state === "ENDED";
  switch (event.command) {
    case "delegate":
      return `${grant.state === "PENDING" ? "asked to lend" : "lent"} ${loanOf(grant, event)}, ${spanOf(grant)}`;
    case "assign":
      return event.counts.created === 1 ? `assigned ${heldOf(grant)} to ${holderName(grant.holder)}` : undefined;
    case "accept":
      return `accepted ${heldOf(grant)}`;
    case "approve":
      return `approved ${theirs}`;
    case "decline":
      return `declined ${theirs}`;
    case "revoke":
      return hasEnded && grant.endReason === "REVOKED" ? `revoked ${theirs}` : undefined;
    case "relinquish":
      return hasEnded && grant.endReason === "RELINQUISHED" ? `gave up ${heldOf(grant)}` : undefined;
    default:
      return undefined;
  }
}

/** In people's names where the event is a simple one, and otherwise in the server's own words, which use ids. */
export function sentenceOf(event: Event): string {
  const { created, changed, ended } = event.counts;
  const [grant] = [...event.created, ...event.changed, ...event.ended];
  const deed = grant && created + changed + ended === 1 && event.refusals.length === 0 && deedOf(event, grant);
  return deed ? `${whoOf(event)} ${deed}.` : localised(event.summary);
}
