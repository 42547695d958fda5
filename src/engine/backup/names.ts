import { BUILT_IN_PERMISSIONS, type Change, type Grant, type State } from "../../model/index.js";

/** The tables whose removed records leave their id behind, since ended grants and the log may name them. */
const MARKED = ["users", "groups", "permissions", "abilities", "roles"] as const;
type MarkedTable = (typeof MARKED)[number];

export type Name = readonly [table: MarkedTable, id: string];

const HOLDERS = { USER: "users", GROUP: "groups", ROLE: "roles" } as const;
const all = (table: MarkedTable, ids: readonly string[]) => ids.map((id): Name => [table, id]);

function namesInGrant(grant: Grant): Name[] {
  const holder: Name = [HOLDERS[grant.holder.kind], grant.holder.id];
  if (grant.kind === "assignment") return [holder, ["roles", grant.role]];
  const { delegator, roles, abilities, permissions } = grant;
  return [
    holder,
    ["users", delegator],
    ...all("roles", roles),
    ...all("abilities", abilities),
    ...all("permissions", permissions),
  ];
}

/** What a record is joined to in the graph. */
export function namesIn({ table, after }: Change): Name[] {
  if (after === null) return [];
  switch (table) {
    case "users":
    case "groups":
      return all("groups", after.memberOf);
    case "permissions":
      return all("permissions", after.implies);
    case "abilities":
      return all("permissions", after.permissions);
    case "roles":
      return [
        ...all("roles", after.juniors),
        ...all("abilities", after.abilities),
        ...all("permissions", [...after.permissions, ...after.conditional.map(({ permission }) => permission)]),
      ];
    case "grants":
      return namesInGrant(after);
    default:
      return [];
  }
}

export function removedBy({ table, key, after }: Change): Name | undefined {
  return after === null && MARKED.includes(table as MarkedTable) ? [table as MarkedTable, key] : undefined;
}

export function isLive(state: State, [table, id]: Name): boolean {
  return state[table].has(id) || (table === "permissions" && BUILT_IN_PERMISSIONS.has(id));
}
