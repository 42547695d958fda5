import { merged, type Sequence } from "../state/sequence.js";
import type { State } from "../state/state.js";
import { closure } from "./graphs.js";
import type { User } from "./records.js";

/** The groups that a user is in, at any nesting. */
export function groupsOf(state: State, user: string): Set<string> {
  return groupsAround(state, state.users.get(user)?.memberOf ?? []);
}

/** These groups and those that they are in. */
export function groupsAround(state: State, groups: readonly string[]): Set<string> {
  return closure(groups, (id) => state.groups.get(id)?.memberOf ?? []);
}

/** A group and those that are in it. */
export function groupsInside(state: State, group: string): Set<string> {
  return closure([group], (id) => state.groups.where("memberOf", id).map((inner) => inner.id));
}

/** The users in a group, at any nesting. */
export function membersOf(state: State, group: string): Set<string> {
  const members = new Set<string>();
  for (const id of groupsInside(state, group))
    for (const user of state.users.where("memberOf", id)) members.add(user.id);
  return members;
}

/** The users in any of these groups, at any nesting, for reading only some of them. */
export function memberSequence(state: State, groups: Iterable<string>): Sequence<User> {
  const inside = closure(groups, (id) => state.groups.where("memberOf", id).map((inner) => inner.id));
  return merged(Array.from(inside, (id) => state.users.sequenceWhere("memberOf", id)));
}
