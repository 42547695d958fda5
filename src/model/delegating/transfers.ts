import type { Rights } from "../grants/carried.js";
import { pathOf, type Path } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import type { State } from "../state/state.js";

export interface Transfer extends Path<Delegation> {
  /** What the delegator cannot use while it is in force. They keep what it only implies. */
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
      return { ...path, takes: { roles, permissions: state.catalogue.permissions.withImplying(listed) } };
    });
}
