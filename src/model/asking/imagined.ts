import type { Catalogue } from "../catalogue/catalogue.js";
import { carriedByRole } from "../grants/carried.js";
import type { Path } from "../grants/path.js";
import type { Assignment } from "../grants/records.js";
import type { Instant } from "../time/instant.js";
import { NO_SOURCE } from "./records.js";

/** An assignment with no limits, which is in no state. With a null role it carries nothing. */
export function imagined(catalogue: Catalogue, user: string, role: string | null, from: Instant): Path {
  const grant: Assignment = {
    kind: "assignment",
    id: NO_SOURCE,
    key: 0,
    holder: { kind: "USER", id: user },
    state: "ACTIVE",
    endReason: null,
    endedAt: null,
    scope: null,
    periods: [{ from, until: null }],
    recurrence: null,
    when: null,
    createdAt: from,
    createdBy: null,
    reason: null,
    role: role ?? "",
    mobile: true,
    activation: "AUTOMATIC",
    entry: null,
    begun: true,
  };
  return { grant, source: null, root: grant, principal: null, carried: carriedByRole(catalogue, grant.role) };
}
