import { ITEM_KINDS } from "../delegating/item-faults.js";
import type { EndReason } from "../grants/records.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import type { AccessRequest } from "./records.js";

/** Why a request ends unanswered. What the delegator holds plays no part, or its end would tell the asker. */
export function endOfRequest(state: State, grant: AccessRequest, now: Instant): EndReason | undefined {
  if (grant.request.until <= now) return "EXPIRED";
  const asksForSomething = ITEM_KINDS.some((kind) => grant[kind].some((id) => state[kind].has(id)));
  return asksForSomething && state.users.has(grant.delegator) ? undefined : "SOURCE_LOST";
}
