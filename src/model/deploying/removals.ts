import { setMembership } from "../administration/directory.js";
import { NOUNS, type NamedTable } from "../catalogue/names.js";
import type { Items } from "../catalogue/records.js";
import { endGrant } from "../grants/edits.js";
import { assignmentsOfRole } from "../grants/standing.js";
import { without } from "../ids.js";
import { dropFulfilments } from "../usage/obligations.js";
import { each, type Work } from "../work.js";
import type { Write } from "../write.js";
import type { Sections } from "./document.js";

export type Removed = Record<NamedTable, ReadonlySet<string>>;

/** What a document removes: its null entries and, if it replaces, the entries missing from the sections that it has. */
export function removedBy({ state }: Write, sections: Sections, replace: boolean): Removed {
  const from = (table: NamedTable) => {
    const entries = sections[table];
    if (!entries) return [];
    const idsOf = (removing: boolean) =>
      entries.filter(({ entry }) => (entry === null) === removing).map(({ id }) => id);
    return replace ? without(state[table].ids(), idsOf(false)) : idsOf(true).filter((id) => state[table].has(id));
  };
  return Object.fromEntries(
    (Object.keys(NOUNS) as NamedTable[]).map((table) => [table, new Set(from(table))]),
  ) as unknown as Removed;
}

/** Drops removed items from all that gives them. Restrictions keep the names. */
function* dropItems({ draft, state, afterSettling }: Write, removed: Removed): Work {
  const left = (table: keyof Items, ids: readonly string[]) => ids.filter((id) => !removed[table].has(id));
  const itemsLeft = <Giving extends Items>(giving: Giving): Giving => ({
    ...giving,
    roles: left("roles", giving.roles),
    abilities: left("abilities", giving.abilities),
    permissions: left("permissions", giving.permissions),
  });
  yield* each(state.permissions.all(), (permission) => {
    draft.put("permissions", { ...permission, implies: left("permissions", permission.implies) });
  });
  yield* each(state.abilities.all(), (ability) => {
    draft.put("abilities", { ...ability, permissions: left("permissions", ability.permissions) });
  });
  yield* each(state.roles.all(), (role) => {
    draft.put("roles", {
      ...role,
      juniors: left("roles", role.juniors),
      permissions: left("permissions", role.permissions),
      immobile: left("permissions", role.immobile),
      abilities: left("abilities", role.abilities),
      immobileAbilities: left("abilities", role.immobileAbilities),
      conditional: role.conditional.filter(({ permission }) => !removed.permissions.has(permission)),
    });
  });
  // A name that is gone gives nothing, so this can wait; and a grant that ends for want of it still says what it gave.
  afterSettling.push(() =>
    each(state.grants.all(), (grant) => {
      if (grant.kind === "delegation") draft.put("grants", { ...itemsLeft(grant), kept: grant.kept.map(itemsLeft) });
    }),
  );
}

export function* remove(write: Write, removed: Removed): Work {
  const { draft, state, now } = write;
  yield* each(removed.users, (id) => {
    for (const key of state.keys.where("user", id)) draft.remove("keys", key.id);
    dropFulfilments(draft, "user", id);
    for (const feedback of state.feedback.where("user", id)) draft.remove("feedback", feedback.id);
  });
  for (const group of removed.groups) {
    yield* each(state.users.where("memberOf", group), ({ id }) =>
      setMembership(draft, { kind: "USER", id }, group, false),
    );
    yield* each(state.groups.where("memberOf", group), ({ id }) =>
      setMembership(draft, { kind: "GROUP", id }, group, false),
    );
  }
  for (const role of removed.roles) {
    yield* each(assignmentsOfRole(state, role), (assignment) => {
      endGrant(draft, assignment, "UNASSIGNED", now);
    });
  }
  for (const table of Object.keys(removed) as NamedTable[]) {
    yield* each(removed[table], (id) => {
      draft.remove(table, id);
    });
  }
  if (removed.permissions.size + removed.abilities.size + removed.roles.size > 0) yield* dropItems(write, removed);
}
