import type { Assignment, Holder } from "../grants/records.js";
import { assignedTo } from "../grants/standing.js";
import { compareIds } from "../ids.js";
import { isObject, type JsonObject } from "../json.js";
import type { State } from "../state/state.js";
import { formatInstant } from "../time/instant.js";
import { isShortForm } from "./assignments.js";
import type { PolicyDocument } from "./entries.js";

/** Leaves out, at any depth, keys that are null, which is what leaving them out means. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, inner]) => (inner === null ? [] : [[key, withoutNulls(inner)]])),
  );
}

const copyOf = (attrs: JsonObject): unknown => JSON.parse(JSON.stringify(attrs));

function section<R extends { id: string }>(records: readonly R[], besides: (record: R) => object = () => ({})) {
  return Object.fromEntries(
    records.map((record) => {
      const { id, memberOf, attrs, ...entry } = record as R & { memberOf?: unknown; attrs?: unknown };
      return [id, { ...(withoutNulls(entry) as object), ...besides(record) }];
    }),
  );
}

function longForm({
  id,
  entry,
  holder,
  role,
  scope,
  periods,
  recurrence,
  when,
  mobile,
  activation,
  reason,
}: Assignment) {
  const written = periods.map(({ from, until }) => ({
    from: formatInstant(from),
    until: until === null ? null : formatInstant(until),
  }));
  const validity = { ...(written.length === 1 ? written[0] : { periods: written }), recurrence };
  return {
    id: entry ?? id,
    to: { [holder.kind.toLowerCase()]: holder.id },
    role,
    scope,
    validity,
    when,
    mobile,
    activation,
    reason,
  };
}

/** The catalogue, rules, constraints, assignments and resources. It shares nothing with the state, and applying it changes no access. */
export function exportPolicy(state: State): PolicyDocument {
  const ids = (records: readonly { id: string }[]) => records.map(({ id }) => id);
  const rolesOf = (holder: Holder) =>
    assignedTo(state, holder)
      .filter(isShortForm)
      .map(({ role }) => role)
      .sort();
  const assignments = state.grants
    .all()
    .filter((grant) => grant.kind === "assignment")
    // One made by hand gives way to an entry's assignment that documents know by the same id.
    .filter((each) => (each.entry === null ? state.grants.where("entry", each.id).length === 0 : !isShortForm(each)))
    .map(longForm)
    .sort((a, b) => compareIds(a.id, b.id));
  return {
    locum: 1,
    permissions: section(state.permissions.all()),
    abilities: section(state.abilities.all()),
    roles: section(state.roles.all(), ({ conditional }) => ({
      conditional: Object.fromEntries(conditional.map(({ permission, when }) => [permission, when])),
    })),
    users: section(state.users.all(), ({ id, attrs }) => ({
      attrs: copyOf(attrs),
      roles: rolesOf({ kind: "USER", id }),
    })),
    groups: section(state.groups.all(), ({ id }) => ({
      users: ids(state.users.where("memberOf", id)),
      groups: ids(state.groups.where("memberOf", id)),
      roles: rolesOf({ kind: "GROUP", id }),
    })),
    assignments: section(assignments),
    // Here null is not the default: it is unlimited.
    delegationRules: section(state.delegationRules.all(), ({ maxDepth }) => ({ maxDepth })),
    constraints: section(state.constraints.all()),
    adminRules: section(state.adminRules.all()),
    resources: section(state.resources.all(), ({ attrs }) => ({ attrs: copyOf(attrs) })),
  } as PolicyDocument;
}
