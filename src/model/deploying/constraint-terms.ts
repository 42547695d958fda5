import type { Constraint, ConstraintKind } from "../constraints/records.js";
import { invalidAt } from "../input/faults.js";
import type { InputPath, Refusal } from "../refusal.js";
import type { Entry } from "./entries.js";

type Key = Exclude<keyof Entry<"constraints">, "kind" | "acrossScopes" | "exempt">;
const REQUIRED = Symbol("required");

/** The keys that each kind takes, with their defaults. One with none is left out of the record unless it is given. */
const TERMS: Record<ConstraintKind, Partial<Record<Key, typeof REQUIRED | number | false | null | undefined>>> = {
  SEPARATE_ROLES: { roles: REQUIRED, max: 1 },
  SEPARATE_PERMISSIONS: { permissions: REQUIRED, max: 1 },
  SEPARATE_USERS: { users: REQUIRED, roles: REQUIRED, max: 1 },
  MAX_HOLDERS: { role: REQUIRED, max: null, min: undefined },
  MAX_ROLES: { users: null, max: REQUIRED },
  MAX_PERMISSIONS: { users: REQUIRED, permissions: REQUIRED },
  REQUIRES_ROLE: { role: REQUIRED, requires: REQUIRED },
  REQUIRES_PERMISSION: { permission: REQUIRED, requires: REQUIRED },
  SEPARATE_ACTIVE_ROLES: { roles: REQUIRED, max: 1 },
  SEPARATE_ON_RESOURCE: { permissions: REQUIRED, max: 1, concurrent: false },
  EXPRESSION: { role: REQUIRED, holds: REQUIRED },
};

/** The same, for the JSON Schema of a policy. */
export const TERMS_BY_KIND = {
  allOf: Object.entries(TERMS).map(([kind, terms]) => ({
    if: { required: ["kind"], properties: { kind: { const: kind } } },
    then: {
      required: (Object.keys(terms) as Key[]).filter((key) => terms[key] === REQUIRED),
      properties: Object.fromEntries(
        ["kind", "acrossScopes", "exempt", ...Object.keys(terms)].map((key) => [key, true]),
      ),
      additionalProperties: { type: "null" },
      ...(kind === "MAX_HOLDERS" && { anyOf: [{ required: ["max"] }, { required: ["min"] }] }),
    },
  })),
};

function boundFaults({ kind, min, max }: Entry<"constraints">, path: InputPath): Refusal[] {
  if (kind !== "MAX_HOLDERS") return [];
  if (max === null)
    return min === null ? [invalidAt([...path, "max"], `is required for ${kind}, unless it has a min`)] : [];
  return min !== null && min > max ? [invalidAt([...path, "min"], `is more than max, which is ${max}`)] : [];
}

/** The constraint that an entry describes, or why it describes none. */
export function constraintOf(id: string, entry: Entry<"constraints">, path: InputPath): Constraint | Refusal[] {
  const { kind, acrossScopes, exempt, ...given } = entry;
  const terms = TERMS[kind];
  const faults = (Object.keys(given) as Key[]).flatMap((key) => {
    if (given[key] === null) return terms[key] === REQUIRED ? invalidAt([...path, key], `is required for ${kind}`) : [];
    return key in terms
      ? []
      : invalidAt([...path, key], `does not belong to ${kind}, which takes ${Object.keys(terms).join(", ")}`);
  });
  faults.push(...boundFaults(entry, path));
  if (faults.length > 0) return faults;
  const values = (Object.keys(terms) as Key[]).map((key) => [key, given[key] ?? terms[key]] as const);
  const own: object = Object.fromEntries(values.filter(([, value]) => value !== undefined));
  return { id, kind, acrossScopes, ...own, ...(exempt.length > 0 && { exempt }) } as Constraint;
}
