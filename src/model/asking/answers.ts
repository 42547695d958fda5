import { describeCaller, isAdministrator, type Actor } from "../administration/powers.js";
import { blankRequest, makeDelegations } from "../delegating/delegate.js";
import { isTaken } from "../grants/chosen-ids.js";
import { endGrant } from "../grants/edits.js";
import type { EndReason } from "../grants/records.js";
import type { Request } from "../input/requests.js";
import { blamingField, refuse } from "../refusal.js";
import { countUse } from "../templates/learning.js";
import { quote } from "../words.js";
import type { Work } from "../work.js";
import type { Done, Write } from "../write.js";
import { isRequest, type AccessRequest } from "./records.js";

/** An agent that acts for someone sees only their loans, and a request is not yet anybody's. */
export function isAsked({ caller, actingFor = null }: Actor, { delegator }: AccessRequest): boolean {
  return caller === delegator && actingFor === null;
}

function isAsker({ caller, actingFor = null }: Actor, { holder, delegator }: AccessRequest): boolean {
  return caller === holder.id && (actingFor ?? delegator) === delegator;
}

function notTheirs(write: Write, { id, holder, delegator }: AccessRequest, verb: string): never {
  const who = `${quote(delegator)} can approve or decline it, and ${quote(holder.id)} can relinquish it`;
  return refuse("NOT_AUTHORIZED", `${describeCaller(write)} cannot ${verb} request ${quote(id)}; ${who}.`);
}

/** The delegation takes the request's place. If its items are spread over several sources, the others are id/2 and on. */
function* approve(write: Write, grant: AccessRequest, { reason }: Request<"approve">): Work {
  if (!isAsked(write, grant)) notTheirs(write, grant, "approve");
  const { id, request } = grant;
  // The items are the record's, from which what has left the catalogue is gone.
  const items = { roles: [...grant.roles], abilities: [...grant.abilities], permissions: [...grant.permissions] };
  const terms = { ...blankRequest(write), ...request.terms, ...items, reason: grant.reason ?? reason };
  let last = 1;
  const nextId = (suffix = 1) => {
    if (suffix === 1) return id;
    while (isTaken(write, `${id}/${++last}`));
    return `${id}/${last}`;
  };
  try {
    yield* makeDelegations(write, terms, nextId);
  } catch (error) {
    throw blamingField(error, "id");
  }
  countUse(write, terms);
}

function ending(verb: string, reason: EndReason, may: (write: Write, grant: AccessRequest) => boolean) {
  return (write: Write, grant: AccessRequest) => {
    if (!may(write, grant)) notTheirs(write, grant, verb);
    endGrant(write.draft, grant, reason, write.now);
  };
}

const mayTurnDown = (write: Write, grant: AccessRequest) => isAsked(write, grant) || isAdministrator(write);

function revoke(write: Write, grant: AccessRequest, { only, users, resilience, dominance }: Request<"revoke">): void {
  ending("revoke", "REVOKED", mayTurnDown)(write, grant);
  if (only || users || resilience === "NEGATIVE" || dominance === "STRONG")
    refuse("INVALID", `${quote(grant.id)} is a request, which can only be ended whole; give just its id.`);
}

/** What the commands on a delegation do to a request. The others refuse it. */
export const ON_A_REQUEST = {
  approve,
  revoke,
  decline: ending("decline", "DECLINED", (write, grant) => isAsker(write, grant) || mayTurnDown(write, grant)),
  relinquish: ending("relinquish", "RELINQUISHED", isAsker),
};

/** A command that is `onRequest` where its id names a request, and otherwise `usual`. */
export function orOnRequest<Input extends { readonly id: string }>(
  onRequest: (write: Write, grant: AccessRequest, input: Input) => Done,
  usual: (write: Write, input: Input) => Done,
) {
  return (write: Write, input: Input): Done => {
    const grant = write.state.grants.get(input.id);
    return grant && isRequest(grant) ? onRequest(write, grant, input) : usual(write, input);
  };
}
