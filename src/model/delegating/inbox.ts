import { isAdministrator, type Actor } from "../administration/powers.js";
import { isAsked } from "../asking/answers.js";
import { isRequest } from "../asking/records.js";
import { pathOf } from "../grants/path.js";
import { holderKey, type Grant } from "../grants/records.js";
import { standingOf } from "../grants/standing.js";
import { merged, type Listing } from "../state/sequence.js";
import { ANY_APPROVER } from "../state/state.js";
import { waitsFor } from "./consent.js";

/** The keys of the index `awaiting` under which something may wait for the caller. */
function awaitedAs(actor: Actor): string[] {
  const { state, caller } = actor;
  if (caller === null) return [ANY_APPROVER];
  const user = state.users.get(caller);
  if (!user || user.disabled) return [];
  const own = holderKey({ kind: "USER", id: caller });
  if (isAdministrator(actor)) return [own, ANY_APPROVER];
  const roles = state.catalogue.belowAny(standingOf(state, user).assignments.map(({ role }) => role));
  return [own, ...Array.from(roles, (id) => holderKey({ kind: "ROLE", id }))];
}

/** The PENDING delegations that lack a consent which the caller may give. */
export function inboxOf(actor: Actor): Listing<Grant> {
  const { state } = actor;
  return {
    among: merged(awaitedAs(actor).map((key) => state.grants.sequenceWhere("awaiting", key))),
    keeps: (grant) =>
      isRequest(grant) ? isAsked(actor, grant) : grant.kind === "delegation" && waitsFor(actor, pathOf(state, grant)),
  };
}
