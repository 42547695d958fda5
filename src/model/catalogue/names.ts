import type { Holder, Prerequisite } from "../grants/records.js";
import { refusal, refuseAny, type InputPath, type Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { didYouMean, quote } from "../words.js";
import type { Items } from "./records.js";
import { POWERS } from "./built-in.js";

export const NOUNS = {
  users: "user",
  groups: "group",
  roles: "role",
  abilities: "ability",
  permissions: "permission",
  delegationRules: "delegation rule",
  constraints: "constraint",
  adminRules: "admin rule",
  usageRules: "usage rule",
  resources: "resource",
  purposes: "purpose",
  disclosures: "disclosure",
  templates: "template",
} as const;
export type NamedTable = keyof typeof NOUNS;

/** A mention of something in the catalogue, and the field that it stands in. */
export interface Name {
  readonly table: NamedTable;
  readonly id: string;
  readonly path: InputPath;
}

export function named(
  table: NamedTable,
  ids: readonly string[] | string | null | undefined,
  ...path: InputPath
): Name[] {
  return (typeof ids === "string" ? [ids] : (ids ?? [])).map((id) => ({ table, id, path }));
}

export const HOLDER_TABLES = { USER: "users", GROUP: "groups", ROLE: "roles" } as const;

export function namedHolder(holder: Holder | undefined, ...path: InputPath): Name[] {
  return holder ? named(HOLDER_TABLES[holder.kind], holder.id, ...path, holder.kind.toLowerCase()) : [];
}

export function namedItems(items: Partial<Items> | null | undefined, ...path: InputPath): Name[] {
  return (["roles", "abilities", "permissions"] as const).flatMap((kind) => named(kind, items?.[kind], ...path, kind));
}

export function namedInPrerequisite(prerequisite: Prerequisite | null | undefined, ...path: InputPath): Name[] {
  return [
    ...(["allOf", "anyOf", "noneOf"] as const).flatMap((key) => named("roles", prerequisite?.[key], ...path, key)),
    ...named("groups", prerequisite?.groups, ...path, "groups"),
  ];
}

export function exists(state: State, table: NamedTable, id: string): boolean {
  return table === "permissions" ? state.catalogue.permission(id) !== undefined : state[table].has(id);
}

/** For a refusal in which this thing is at fault. */
export function blaming(table: NamedTable, id: string): Pick<Refusal, "users" | "permissions"> {
  return table === "users" || table === "permissions" ? { [table]: [id] } : {};
}

/** A suggestion compares a name with many, so only the first few faults of a write get one, from the nearest ids. */
const MOST_SUGGESTIONS = 50;
const COMPARED_EACH_WAY = 1_000;

/** One refusal for each of these, none of which exists. */
export function notFound(state: State, names: readonly Name[]): Refusal[] {
  return names.map(({ table, id, path }, i) => {
    const known = () => [...state[table].idsNear(id, COMPARED_EACH_WAY), ...(table === "permissions" ? POWERS : [])];
    const hint = i < MOST_SUGGESTIONS ? didYouMean(id, known()) : "";
    return refusal("NOT_FOUND", `There is no ${NOUNS[table]} ${quote(id)}.${hint}`, { path, ...blaming(table, id) });
  });
}

export function requireAll(state: State, ...names: readonly (readonly Name[])[]): void {
  refuseAny(
    notFound(
      state,
      names.flat().filter(({ table, id }) => !exists(state, table, id)),
    ),
  );
}
