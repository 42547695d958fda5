import { refuse } from "../refusal.js";
import { formatInstant } from "../time/instant.js";
import { quote } from "../words.js";
import type { Write } from "../write.js";
import { findGrant } from "./chosen-ids.js";
import { pathOf, type Path } from "./path.js";
import type { Delegation } from "./records.js";

/** The live delegation that a command names. */
export function namedDelegation(write: Write, id: string): Path<Delegation> {
  const at = { path: ["id"] };
  const grant = findGrant(write, id) ?? refuse("NOT_FOUND", `There is no grant ${quote(id)}.`, at);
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
  return pathOf(write.state, grant);
}
