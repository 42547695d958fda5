import { groupsInside } from "../catalogue/groups.js";
import type { Items } from "../catalogue/records.js";
import { reachOverTime } from "../constraints/claims.js";
import { isDelegated, pathOf, type Path } from "../grants/path.js";
import { holderKey, type Delegation, type Holder } from "../grants/records.js";
import { scopesOverlap } from "../grants/scope.js";
import { lentTo, peopleOf, standingsOf } from "../grants/standing.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { carriesAny } from "./subtraction.js";

/** A delegation that a revocation touches. With `users` it goes on, and they join its `excluded`. */
export interface Touch {
  readonly path: Path<Delegation>;
  readonly users?: string[];
}

/** The holder and, for a group, every group and user inside it. */
function withThoseInside(state: State, holder: Holder): Holder[] {
  if (holder.kind !== "GROUP") return [holder];
  return [
    ...Array.from(groupsInside(state, holder.id), (id) => ({ kind: "GROUP", id }) as const),
    ...Array.from(peopleOf(state, holder), (id) => ({ kind: "USER", id }) as const),
  ];
}

/** The other delegations by which these holders have any of the items, where the revoked one's scope overlaps theirs. */
export function touchedByStrong(
  state: State,
  revoked: Delegation,
  holders: readonly Holder[],
  items: Items,
  now: Instant,
): Touch[] {
  const qualifies = (path: Path): path is Path<Delegation> =>
    isDelegated(path) &&
    path.grant.id !== revoked.id &&
    scopesOverlap(path.grant.scope, revoked.scope) &&
    carriesAny(state.catalogue, path, items);
  const inside = holders.flatMap((holder) => withThoseInside(state, holder));
  const direct = inside
    .flatMap((holder) => lentTo(state, holder).map((grant) => pathOf(state, grant)))
    .filter(qualifies);

  const insideKeys = new Set(inside.map(holderKey));
  const indirect = new Map<string, Required<Touch>>();
  for (const standing of standingsOf(
    state,
    inside.filter(({ kind }) => kind === "USER").map(({ id }) => id),
  )) {
    for (const { path, user } of reachOverTime(state, standing, now)) {
      if (insideKeys.has(holderKey(path.grant.holder)) || !qualifies(path)) continue;
      const touch = indirect.get(path.grant.id) ?? { path, users: [] };
      touch.users.push(user);
      indirect.set(path.grant.id, touch);
    }
  }
  return [...direct.map((path) => ({ path })), ...indirect.values()];
}
