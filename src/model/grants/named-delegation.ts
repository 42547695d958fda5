import { isRequest } from "../asking/records.js";
import { refuse } from "../refusal.js";
import { formatInstant } from "../time/instant.js";
import { quote } from "../words.js";
import type { Write } from "../write.js";
import { findGrant } from "./chosen-ids.js";
import { pathOf, type Path } from "./path.js";
import type { Delegation, Grant } from "./records.js";

/** The grant, live or ended, that a field of a command names. */
export function namedGrant(write: Write, id: string, field: string): Grant {
  return findGrant(write, id) ?? refuse("NOT_FOUND", `There is no grant ${quote(id)}.`, { path: [field] });
}

/** The live delegation that a command names. */
export function namedDelegation(write: Write, id: string): Path<Delegation> {
  const at = { path: ["id"] };
  const grant = namedGrant(write, id, "id");
  if (grant.state === "ENDED")
    refuse(
      "INVALID",
      `Grant ${quote(id)} has already ended, as ${grant.endReason ?? ""} at ${formatInstant(grant.endedAt ?? 0)}.`,
      at,
    );
  if (grant.kind === "assignment") {
    refuse(
      "INVALID",
      `Grant ${quote(id)} is an assignment, not a delegation; an administrator ends it with \`unassign\`.`,
      at,
    );
  }
  if (isRequest(grant))
    refuse("INVALID", `${quote(id)} is only a request, which ${quote(grant.delegator)} has yet to approve.`, at);
  return pathOf(write.state, grant);
}
