import { type Assignment, digest, type PolicyDraft } from "./draft.js";

/** A policy's sections, each from id to entry, in the order in which they are written. */
export type Sections = Map<string, Map<string, object>>;

const sorted = (ids: Iterable<string>) => [...ids].sort();
const byId = <Entry>(entries: Iterable<[string, Entry]>) => [...entries].sort(([a], [b]) => (a < b ? -1 : 1));

/** Only the lists that have something in them, or are to be `kept`. */
const lists = (entry: Record<string, Set<string>>, kept: readonly string[] = []) =>
  Object.fromEntries(
    Object.entries(entry).flatMap(([key, ids]) => (ids.size > 0 || kept.includes(key) ? [[key, sorted(ids)]] : [])),
  );

/** Finishes a draft. Everything is sorted, so the order of rows and of files leaves no trace. */
export function toSections(draft: PolicyDraft): Sections {
  for (const user of draft.users.values())
    if (user.permissions.size > 0) user.roles.add(draft.roleOfSet(user.permissions));
  const section = <Entry>(entries: Iterable<[string, Entry]>, write: (entry: Entry) => object) =>
    new Map(byId(entries).map(([id, entry]) => [id, write(entry)]));
  const sections = {
    permissions: new Map(sorted(draft.permissions).map((id) => [id, {}])),
    roles: section(draft.roles, ({ conditional, ...entry }) => ({
      ...lists(entry),
      ...(conditional.size > 0 && { conditional: Object.fromEntries(byId(conditional)) }),
    })),
    users: section(draft.users, ({ name, disabled, attrs, roles }) => ({
      name,
      disabled,
      ...(attrs.size > 0 && { attrs: Object.fromEntries(byId(attrs)) }),
      ...lists({ roles }, draft.complete),
    })),
    groups: section(draft.groups, (entry) => lists(entry, draft.complete)),
    assignments: section(named(draft.assignments), ({ holder, role, scope, from, until, when }) => ({
      to: { [holder.kind]: holder.id },
      role,
      scope,
      validity: (from ?? until) && { from, until },
      when,
    })),
  };
  return new Map(Object.entries(sections).filter(([, entries]) => entries.size > 0));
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
