import type { Assignment, Grant, Holder } from "../grants/records.js";
import { assignedTo } from "../grants/standing.js";
import { byId } from "../ids.js";
import { isObject, type JsonObject } from "../json.js";
import { sequenceOf, type Sequence } from "../state/sequence.js";
import type { State } from "../state/state.js";
import { formatInstant } from "../time/instant.js";
import { writtenMaps } from "../usage/inputs.js";
import { flatMapped, sorted, type Work } from "../work.js";
import { isRetimed, isShortForm, timeEntryOf } from "./assignments.js";
import { SECTIONS } from "./document.js";
import type { PolicyDocument } from "./entries.js";
import { writtenTerms } from "./rule-terms.js";
import { exportSettings } from "./settings.js";

/** Leaves out, at any depth, keys that are null, which is what leaving them out means. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, inner]) => (inner === null ? [] : [[key, withoutNulls(inner)]])),
  );
}

const copyOf = (attrs: JsonObject): unknown => JSON.parse(JSON.stringify(attrs));

/** Some of a policy. What is left out of it is not narrowed. */
export interface PolicyPart {
  readonly sections?: readonly string[] | undefined;
  readonly keeps?: ((entry: { readonly id: string; readonly name?: string | null }) => boolean) | undefined;
  /** Of each section, so many entries after this id. */
  readonly first?: number | undefined;
  readonly after?: string | undefined;
}

function* section<R extends { id: string }>(
  records: Sequence<R>,
  { keeps = () => true, first = Infinity, after }: PolicyPart,
  besides: (record: R) => object = () => ({}),
): Work<object> {
  const entries: [string, object][] = [];
  for (const record of records.after(after ?? null)) {
    if (entries.length >= first) break;
    const { id, memberOf, attrs, quorum, terms, ...entry } = record as R &
      Partial<Record<"memberOf" | "attrs" | "quorum" | "terms", unknown>>;
    if (keeps(record)) entries.push([id, { ...(withoutNulls(entry) as object), ...besides(record) }]);
    yield;
  }
  return Object.fromEntries(entries);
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
  maxActivation,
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
    maxActivation: maxActivation ?? null,
    reason,
  };
}

function* longForms({ grants }: State): Work<ReturnType<typeof longForm>[]> {
  // One made by hand gives way to an entry's assignment that documents know by the same id.
  const isLong = (each: Assignment) =>
    each.entry === null ? grants.where("entry", each.id).length === 0 : !isShortForm(each);
  const written = (grant: Grant) => {
    if (grant.kind !== "assignment") return [];
    if (isRetimed(grant)) return [{ ...longForm(grant), id: timeEntryOf(grant.entry ?? grant.id) }];
    return isLong(grant) ? [longForm(grant)] : [];
  };
  return yield* sorted(yield* flatMapped(grants.sequence().after(null), written), byId);
}

/** The catalogue, rules, constraints, assignments and resources. It shares nothing with the state, and applying it changes no access. */
export function* exportPolicy(state: State, part: PolicyPart = {}): Work<PolicyDocument> {
  const ids = (records: readonly { id: string }[]) => records.map(({ id }) => id);
  const rolesOf = (holder: Holder) =>
    assignedTo(state, holder)
      .filter(isShortForm)
      .map(({ role }) => role)
      .sort();
  const sections: Record<(typeof SECTIONS)[number], () => Work<object>> = {
    permissions: () => section(state.permissions.sequence(), part),
    abilities: () => section(state.abilities.sequence(), part),
    roles: () =>
      section(state.roles.sequence(), part, ({ conditional }) => ({
        conditional: Object.fromEntries(conditional.map(({ permission, when }) => [permission, when])),
      })),
    users: () =>
      section(state.users.sequence(), part, ({ id, attrs }) => ({
        attrs: copyOf(attrs),
        roles: rolesOf({ kind: "USER", id }),
      })),
    groups: () =>
      section(state.groups.sequence(), part, ({ id }) => ({
        users: ids(state.users.where("memberOf", id)),
        groups: ids(state.groups.where("memberOf", id)),
        roles: rolesOf({ kind: "GROUP", id }),
      })),
    *assignments() {
      return yield* section(sequenceOf(yield* longForms(state)), part);
    },
    // Here null is not the default: it is unlimited.
    delegationRules: () =>
      section(state.delegationRules.sequence(), part, (rule) => ({ maxDepth: rule.maxDepth, ...writtenTerms(rule) })),
    constraints: () => section(state.constraints.sequence(), part),
    adminRules: () => section(state.adminRules.sequence(), part),
    // A copy, in which `furtherSteps` may be null: as many as are allowed.
    templates: () => section(state.templates.sequence(), part, ({ terms }) => copyOf(terms) as object),
    resources: () => section(state.resources.sequence(), part, ({ attrs }) => ({ attrs: copyOf(attrs) })),
    purposes: () =>
      section(state.purposes.sequence(), part, ({ by }) => (by ? { by: { [by.kind.toLowerCase()]: by.id } } : {})),
    usageRules: () => section(state.usageRules.sequence(), part, writtenMaps),
    disclosures: () => section(state.disclosures.sequence(), part),
  };
  const document: Record<string, unknown> = { locum: 1, ...(!part.sections && exportSettings(state)) };
  for (const name of SECTIONS) if (part.sections?.includes(name) ?? true) document[name] = yield* sections[name]();
  return document;
}
