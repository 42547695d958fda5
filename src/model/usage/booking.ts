import { pathOf } from "../grants/path.js";
import type { Grant } from "../grants/records.js";
import type { State } from "../state/state.js";
import { allowancesOn } from "./allowances.js";
import { rulesOver } from "./occasion.js";
import { separationsOnResource, separationsOver } from "./separation.js";

/** Whether anything in a tenant counts uses. */
export function booksUses(state: State): boolean {
  return (
    state.usageRules.size > 0 ||
    state.grants.first("account") !== undefined ||
    (state.constraints.size > 0 && separationsOnResource(state).length > 0)
  );
}

/** Whether `startUse` could refuse, or would count, what a check allowed through this live grant. */
export function needsBooking(state: State, permission: string, via: Grant): boolean {
  return (
    rulesOver(state, { permission }).length > 0 ||
    separationsOver(state, permission).length > 0 ||
    allowancesOn(pathOf(state, via)).length > 0
  );
}
