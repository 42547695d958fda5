import { isRequest } from "../asking/records.js";
import type { Grant } from "../grants/records.js";
import type { Session } from "../sessions/records.js";
import { earliest, type Instant } from "../time/instant.js";
import { firstFrom, lastUntil } from "../time/periods.js";

/** When time alone next changes a grant: an assignment begins, and any grant expires. */
export function grantDue(grant: Grant): Instant | null {
  if (isRequest(grant)) return grant.request.until;
  return grant.kind === "assignment" && !grant.begun ? firstFrom(grant.periods) : lastUntil(grant.periods);
}

export function sessionDue(session: Session): Instant | null {
  return session.activations.reduce<Instant | null>((due, { until }) => earliest(due, until), session.until);
}

/** Keys of one width, which sort as their instants do. */
export function dueKeys(due: Instant | null): string[] {
  return due === null ? [] : [String(due).padStart(16, "0")];
}
