import type { State } from "../state/state.js";
import { bestFirst, hasHandIn, isDelegated, pathOf, type Path } from "./path.js";
import type { Delegation, Holder } from "./records.js";
import { meetsAll, requirementsOf } from "./requirements.js";
import { covers } from "./scope.js";
import { holdersFor, lentTo, standingOf, type Standing } from "./standing.js";

/** Whether someone is the holder, is in the group, or is assigned exactly the role, in a scope that covers this one. */
export function isAmong(holder: Holder, scope: string | null, standing: Standing): boolean {
  if (holder.kind === "USER") return holder.id === standing.user.id;
  if (holder.kind === "GROUP") return standing.groups.has(holder.id);
  return standing.begun.some((assignment) => assignment.role === holder.id && covers(assignment.scope, scope));
}

/** Whether a delegation never reaches someone, whatever they meet. */
export function passesOver(path: Path<Delegation>, user: string): boolean {
  return path.grant.excluded.includes(user) || hasHandIn(path, user);
}

export function reaches(state: State, path: Path, standing: Standing): boolean {
  const { holder, scope } = path.grant;
  if (!isAmong(holder, scope, standing)) return false;
  // A delegation to a user ends when they fail its requirements, so one that is live reaches them.
  if (!isDelegated(path) || holder.kind === "USER") return true;
  return !passesOver(path, standing.user.id) && meetsAll(requirementsOf(state, path), standing);
}

export function reachesUser(state: State, path: Path, id: string | null): boolean {
  const user = id === null ? undefined : state.users.get(id);
  if (!user) return false;
  const { holder } = path.grant;
  return holder.kind === "USER" ? holder.id === id : reaches(state, path, standingOf(state, user));
}

/** The live grants that could reach someone, now or later. */
export function pathsToward(state: State, standing: Standing): Path[] {
  const roles = new Set(standing.assignments.map(({ role }) => role));
  const holders = [...holdersFor(standing), ...Array.from(roles, (id) => ({ kind: "ROLE", id }) as const)];
  return [...standing.assignments, ...holders.flatMap((holder) => lentTo(state, holder))].map((grant) =>
    pathOf(state, grant),
  );
}

/** The live grants that reach someone, best first. */
export function pathsReaching(state: State, standing: Standing): Path[] {
  return pathsToward(state, standing)
    .filter((path) => reaches(state, path, standing))
    .sort(bestFirst);
}
