import { setMembership } from "../administration/directory.js";
import { BUILT_IN_PERMISSIONS } from "../catalogue/built-in.js";
import { byId, compareIds, without } from "../ids.js";
import { invalidAt } from "../input/faults.js";
import type { Refusal } from "../refusal.js";
import { listIds, quote } from "../words.js";
import { each, flatMapped, type Work } from "../work.js";
import type { Write } from "../write.js";
import { constraintOf } from "./constraint-terms.js";
import type { Read, Sections } from "./document.js";
import type { Entry, Section } from "./entries.js";
import { isPattern, patternExpander } from "./patterns.js";
import { storedTerms } from "./rule-terms.js";

type Whole<S extends Section> = Read<S> & { readonly whole: Entry<S> };

export function wholeEntries<S extends Section>(entries: readonly Read<S>[] | undefined): Whole<S>[] {
  return (entries ?? []).filter((read): read is Whole<S> => read.whole !== undefined);
}

function builtInFaults({ path }: Read<Section>, key: string, ids: readonly string[]): Refusal[] {
  const builtIn = ids.filter((id) => BUILT_IN_PERMISSIONS.has(id));
  return builtIn.length > 0
    ? [invalidAt([...path, key], `may not name the built-in ${listIds(builtIn)}; only a role can have one`)]
    : [];
}

function putPermissions({ draft }: Write, sections: Sections): Work<Refusal[]> {
  return flatMapped(wholeEntries(sections.permissions), (read) => {
    const { id, path, whole } = read;
    if (BUILT_IN_PERMISSIONS.has(id)) return [];
    draft.put("permissions", { id, ...whole });
    if (id.startsWith("locum:"))
      return [invalidAt(path, "begins with locum:, which is kept for the built-in permissions")];
    if (isPattern(id)) return [invalidAt(path, "holds a *, so a list would read it as a pattern; name it otherwise")];
    return builtInFaults(read, "implies", whole.implies);
  });
}

type Expand = ReturnType<typeof patternExpander>;

function putRole({ draft, warnings }: Write, { id, path, whole }: Whole<"roles">, expand: Expand): Refusal[] {
  const permissions = expand(whole.permissions);
  const conditional = whole.conditional.toSorted((a, b) => compareIds(a.permission, b.permission));
  const onCondition = conditional.map(({ permission }) => permission);
  const own =
    onCondition.length + whole.immobile.length > 0 ? new Set([...permissions, ...onCondition]) : new Set<string>();
  draft.put("roles", {
    id,
    ...whole,
    permissions,
    conditional,
    immobile: expand(whole.immobile).filter((permission) => own.has(permission)),
  });

  const anyway = onCondition.filter((permission) => permissions.includes(permission));
  if (anyway.length > 0)
    warnings.push(
      `Role ${quote(id)} also lists ${listIds(anyway)} without a condition, so the condition never counts.`,
    );
  const faults = {
    immobile: whole.immobile.filter((permission) => !isPattern(permission) && !own.has(permission)),
    immobileAbilities: without(whole.immobileAbilities, whole.abilities),
  };
  const twice = onCondition.filter((permission, i) => permission === onCondition[i - 1]);
  return [
    ...Object.entries(faults).flatMap(([key, ids]) =>
      ids.length > 0 ? invalidAt([...path, key], `names ${listIds(ids)}, which the role does not list itself`) : [],
    ),
    ...(twice.length > 0
      ? [invalidAt([...path, "conditional"], `names ${listIds(twice)} twice; join the conditions with ||`)]
      : []),
  ];
}

/** For users and groups, a key that the entry leaves out stays as it is, lest a deploy undo `disabled`. */
function* putPeople({ draft, state }: Write, sections: Sections): Work {
  for (const { id, whole } of wholeEntries(sections.users)) {
    const user = state.users.get(id) ?? { id, name: null, attrs: {}, disabled: false, memberOf: [] };
    const { name = user.name } = whole;
    draft.put("users", { ...user, name, attrs: whole.attrs ?? user.attrs, disabled: whole.disabled ?? user.disabled });
    yield;
  }
  const groups = wholeEntries(sections.groups);
  for (const { id, whole } of groups) {
    const group = state.groups.get(id) ?? { id, name: null, description: null, memberOf: [] };
    const { name = group.name, description = group.description } = whole;
    draft.put("groups", { ...group, name, description });
    yield;
  }
  for (const { id, whole } of groups) {
    for (const [kind, table] of [
      ["USER", "users"],
      ["GROUP", "groups"],
    ] as const) {
      const wanted = whole[table];
      if (wanted === null) continue;
      const leaving = without(
        state[table].where("memberOf", id).map((member) => member.id),
        wanted,
      );
      yield* each(leaving, (member) => setMembership(draft, { kind, id: member }, id, false));
      yield* each(wanted, (member) => setMembership(draft, { kind, id: member }, id, true));
    }
  }
}

function putRules({ draft }: Write, sections: Sections, expand: Expand): Refusal[] {
  for (const { id, whole } of wholeEntries(sections.delegationRules).sort(byId)) {
    const what = whole.what && { ...whole.what, permissions: expand(whole.what.permissions) };
    const { requestable, ...terms } = storedTerms(whole);
    draft.put("delegationRules", {
      id,
      ...terms,
      ...(requestable && { requestable }),
      what,
      except: expand(whole.except),
    });
  }
  for (const { id, whole } of wholeEntries(sections.adminRules)) draft.put("adminRules", { id, ...whole });
  for (const { id, whole } of wholeEntries(sections.usageRules)) draft.put("usageRules", { id, ...whole });
  return wholeEntries(sections.constraints).flatMap(({ id, path, whole }) => {
    const constraint = constraintOf(
      id,
      { ...whole, permissions: whole.permissions && [...expand(whole.permissions)] },
      path,
    );
    if (Array.isArray(constraint)) return constraint;
    draft.put("constraints", constraint);
    return [];
  });
}

/** Puts every entry but assignments into the draft, and gives the faults that lie within one entry. */
export function* putEntries(write: Write, sections: Sections): Work<Refusal[]> {
  const ofPermissions = yield* putPermissions(write, sections);
  const expand = patternExpander(write.state, write.warnings);
  const ofAbilities = yield* flatMapped(wholeEntries(sections.abilities), (read) => {
    write.draft.put("abilities", { id: read.id, ...read.whole, permissions: expand(read.whole.permissions) });
    return builtInFaults(read, "permissions", read.whole.permissions);
  });
  const ofRoles = yield* flatMapped(wholeEntries(sections.roles), (read) => putRole(write, read, expand));
  yield* putPeople(write, sections);
  yield* each(wholeEntries(sections.resources), ({ id, whole }) => {
    write.draft.put("resources", { id, ...whole });
  });
  return [ofPermissions, ofAbilities, ofRoles, putRules(write, sections, expand)].flat();
}
