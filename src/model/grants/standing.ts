import { groupsAround, membersOf } from "../catalogue/groups.js";
import type { User } from "../catalogue/records.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { firstFrom, isOver, lastUntil, type Period } from "../time/periods.js";
import { holderKey, type Assignment, type Delegation, type Grant, type Holder } from "./records.js";

/** Where a person stands: all that reach and prerequisites ask about them. */
export interface Standing {
  readonly user: User;
  readonly groups: ReadonlySet<string>;
  /** The live assignments that reach them. */
  readonly assignments: readonly Assignment[];
  /** Those of them that have begun. */
  readonly begun: readonly Assignment[];
}

export function assignedTo(state: State, holder: Holder): Assignment[] {
  return state.grants.where("assignedTo", holderKey(holder)) as Assignment[];
}

export function lentTo(state: State, holder: Holder): Delegation[] {
  return state.grants.where("lentTo", holderKey(holder)) as Delegation[];
}

export function grantsHeldBy(state: State, holder: Holder): Grant[] {
  return [...assignedTo(state, holder), ...lentTo(state, holder)];
}

/** A user and their groups. */
export function holdersFor({ user, groups }: Pick<Standing, "user" | "groups">): Holder[] {
  return [{ kind: "USER", id: user.id }, ...Array.from(groups, (id) => ({ kind: "GROUP", id }) as const)];
}

export function assignmentsOfRole(state: State, role: string): Assignment[] {
  return state.grants.where("role", role) as Assignment[];
}

export function standingOf(state: State, user: User): Standing {
  const groups = groupsAround(state, user.memberOf);
  const assignments = holdersFor({ user, groups }).flatMap((holder) => assignedTo(state, holder));
  return { user, groups, assignments, begun: assignments.filter(({ begun }) => begun) };
}

/** The standings of those of these users who exist. */
export function standingsOf(state: State, users: Iterable<string>): Standing[] {
  return Array.from(users, (id) => state.users.get(id)).flatMap((user) => (user ? standingOf(state, user) : []));
}

/** How a person will stand from now on, if nothing more is written: the stretches of time in which that does not change. */
export function stretchesOf(standing: Standing, now: Instant): { period: Period; standing: Standing }[] {
  const turns = standing.assignments.flatMap(({ periods }) => [firstFrom(periods), lastUntil(periods) ?? now]);
  const starts = [...new Set([now, ...turns.filter((turn) => turn > now)])].sort((a, b) => a - b);
  return starts.map((from, i) => {
    const assignments = standing.assignments.filter(({ periods }) => !isOver(periods, from));
    const begun = assignments.filter(({ periods }) => firstFrom(periods) <= from);
    return { period: { from, until: starts[i + 1] ?? null }, standing: { ...standing, assignments, begun } };
  });
}

/** Everyone whom a grant to this holder could reach, now or later. */
export function peopleOf(state: State, { kind, id }: Holder): Iterable<string> {
  if (kind === "USER") return [id];
  if (kind === "GROUP") return membersOf(state, id);
  return new Set(assignmentsOfRole(state, id).flatMap(({ holder }) => [...peopleOf(state, holder)]));
}
