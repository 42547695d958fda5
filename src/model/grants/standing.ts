import { groupsAround, membersOf } from "../catalogue/groups.js";
import type { User } from "../catalogue/records.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { firstFrom, isOver } from "../time/periods.js";
import { holderKey, type Assignment, type Grant, type Holder } from "./records.js";

/** Where a person stands: all that reach and prerequisites ask about them. */
export interface Standing {
  readonly user: User;
  readonly groups: ReadonlySet<string>;
  /** The live assignments that reach them. */
  readonly assignments: readonly Assignment[];
  /** Those of them that have begun. */
  readonly begun: readonly Assignment[];
  /** The live grants to them and to their groups, whether or not these reach them. */
  readonly grants: readonly Grant[];
}

export function grantsHeldBy(state: State, holder: Holder): Grant[] {
  return state.grants.where("holder", holderKey(holder));
}

export function assignmentsOfRole(state: State, role: string): Assignment[] {
  return state.grants.where("role", role) as Assignment[];
}

export function standingOf(state: State, user: User): Standing {
  const groups = groupsAround(state, user.memberOf);
  const grants = grantsHeldBy(state, { kind: "USER", id: user.id }).concat(
    Array.from(groups, (id) => grantsHeldBy(state, { kind: "GROUP", id })).flat(),
  );
  const assignments = grants.filter((grant) => grant.kind === "assignment");
  return { user, groups, grants, assignments, begun: assignments.filter(({ begun }) => begun) };
}

/** The standings of those of these users who exist. */
export function standingsOf(state: State, users: Iterable<string>): Standing[] {
  return Array.from(users, (id) => state.users.get(id)).flatMap((user) => (user ? standingOf(state, user) : []));
}

/** As it will be at a later instant, if nothing more is written. */
export function standingAt(standing: Standing, instant: Instant): Standing {
  const assignments = standing.assignments.filter(({ periods }) => !isOver(periods, instant));
  return { ...standing, assignments, begun: assignments.filter(({ periods }) => firstFrom(periods) <= instant) };
}

/** Everyone whom a grant to this holder could reach, now or later. */
export function peopleOf(state: State, { kind, id }: Holder): Iterable<string> {
  if (kind === "USER") return [id];
  if (kind === "GROUP") return membersOf(state, id);
  return new Set(assignmentsOfRole(state, id).flatMap(({ holder }) => [...peopleOf(state, holder)]));
}
