import type { Rights } from "../grants/carried.js";
import { pathOf, recurrencesOn, type Path } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import type { Recurrence } from "../time/recurrence.js";
import { isWithin } from "../time/validity.js";

export interface Transfer {
  readonly grant: Delegation;
  readonly recurrences: readonly Recurrence[];
  /** What the delegator cannot use meanwhile. They keep what it only implies. */
  readonly takes: Rights;
}

/** The live transfers that someone has made out of a grant. */
export function transfersOutOf(state: State, source: Path, delegator: string): Transfer[] {
  const transfers = state.grants.where("transferFrom", source.grant.id) as Delegation[];
  return transfers
    .filter((grant) => grant.delegator === delegator)
    .map((grant) => {
      const path = pathOf(state, grant);
      const { roles, listed } = path.carried;
      const permissions = state.catalogue.permissions.withImplying(listed);
      return { grant, recurrences: recurrencesOn(path), takes: { roles, permissions } };
    });
}

export function isTransferInForce({ grant, recurrences }: Transfer, now: Instant): boolean {
  return grant.state === "ACTIVE" && isWithin(grant.periods, recurrences, now);
}
