import { createHash } from "node:crypto";
import type { Assignment, PolicyDraft } from "./draft.js";

/** A policy's sections, each from id to entry, in the order in which they are written. */
export type Sections = Map<string, Map<string, object>>;

const sorted = (ids: Iterable<string>) => [...ids].sort();
const byId = <Entry>(entries: Iterable<[string, Entry]>) => [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
const digest = (value: unknown) => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 12);

/** Only the lists that have something in them. */
const lists = (entry: Record<string, Set<string>>) =>
  Object.fromEntries(Object.entries(entry).flatMap(([key, ids]) => (ids.size > 0 ? [[key, sorted(ids)]] : [])));

/** Finishes a draft. Everything is sorted, so the order of rows and of files leaves no trace. */
export function toSections(draft: PolicyDraft): Sections {
  gatherPermissionSets(draft);
  const section = <Entry>(entries: Iterable<[string, Entry]>, write: (entry: Entry) => object) =>
    new Map(byId(entries).map(([id, entry]) => [id, write(entry)]));
  const sections = {
    permissions: new Map(sorted(draft.permissions).map((id) => [id, {}])),
    roles: section(draft.roles, lists),
    users: section(draft.users, ({ attrs, roles }) => ({
      ...(attrs.size > 0 && { attrs: Object.fromEntries(byId(attrs)) }),
      ...lists({ roles }),
    })),
    groups: section(draft.groups, lists),
    assignments: section(named(draft.assignments), ({ holder, role, scope, from, until }) => ({
      to: { [holder.kind]: holder.id },
      role,
      scope,
      validity: (from ?? until) && { from, until },
    })),
  };
  return new Map(Object.entries(sections).filter(([, entries]) => entries.size > 0));
}

/**
 * A policy gives permissions only through roles, so each distinct set becomes one. Its id comes from its content:
 * importing a later export then never changes what an existing role, or a delegation of it, gives.
 */
function gatherPermissionSets(draft: PolicyDraft): void {
  const taken = new Set(draft.roles.keys());
  for (const user of draft.users.values()) {
    if (user.permissions.size === 0) continue;
    let id = `set-${digest(sorted(user.permissions))}`;
    while (taken.has(id)) id += "-";
    draft.roles.declare(id).permissions = user.permissions;
    user.roles.add(id);
  }
}

/** An id leaves out `until` where it can, so that an assignment that a later export prolongs keeps its delegations. */
function named(assignments: Assignment[]): Map<string, Assignment> {
  const result = new Map<string, Assignment>();
  const longestFirst = assignments.toSorted((a, b) => end(b) - end(a));
  for (const assignment of longestFirst) {
    const { holder, role, scope, from, until } = assignment;
    const label = [holder.id, role].map((id) => id.replace(/[^\w.@]+/g, "-").slice(0, 60)).join("-");
    const id = `${label}-${digest([holder.kind, holder.id, role, scope, from])}`;
    const other = result.get(id);
    result.set(other && other.until !== until ? `${id}-${digest(until)}` : id, assignment);
  }
  return result;
}

const end = ({ until }: Assignment) => (until === undefined ? Number.MAX_SAFE_INTEGER : Date.parse(until));
