import type { Constraint, ConstraintKind } from "../constraints/records.js";
import { invalidAt } from "../input/faults.js";
import type { InputPath, Refusal } from "../refusal.js";
import type { Entry } from "./entries.js";

type Key = Exclude<keyof Entry<"constraints">, "kind" | "acrossScopes">;
const REQUIRED = Symbol("required");

/** The keys that each kind takes, with their defaults. */
const TERMS: Record<ConstraintKind, Partial<Record<Key, typeof REQUIRED | number | null>>> = {
  SEPARATE_ROLES: { roles: REQUIRED, max: 1 },
  SEPARATE_PERMISSIONS: { permissions: REQUIRED, max: 1 },
  SEPARATE_USERS: { users: REQUIRED, roles: REQUIRED, max: 1 },
  MAX_HOLDERS: { role: REQUIRED, max: REQUIRED },
  MAX_ROLES: { users: null, max: REQUIRED },
  MAX_PERMISSIONS: { users: REQUIRED, permissions: REQUIRED },
  REQUIRES_ROLE: { role: REQUIRED, requires: REQUIRED },
  REQUIRES_PERMISSION: { permission: REQUIRED, requires: REQUIRED },
  SEPARATE_ACTIVE_ROLES: { roles: REQUIRED, max: 1 },
};

/** The same, for the JSON Schema of a policy. */
export const TERMS_BY_KIND = {
  allOf: Object.entries(TERMS).map(([kind, terms]) => ({
    if: { required: ["kind"], properties: { kind: { const: kind } } },
    then: {
      required: (Object.keys(terms) as Key[]).filter((key) => terms[key] === REQUIRED),
      properties: Object.fromEntries(["kind", "acrossScopes", ...Object.keys(terms)].map((key) => [key, true])),
      additionalProperties: { type: "null" },
    },
  })),
};

/** The constraint that an entry describes, or why it describes none. */
export function constraintOf(id: string, entry: Entry<"constraints">, path: InputPath): Constraint | Refusal[] {
  const { kind, acrossScopes, ...given } = entry;
  const terms = TERMS[kind];
  const faults = (Object.keys(given) as Key[]).flatMap((key) => {
    if (given[key] === null) return terms[key] === REQUIRED ? invalidAt([...path, key], `is required for ${kind}`) : [];
    return key in terms
      ? []
      : invalidAt([...path, key], `does not belong to ${kind}, which takes ${Object.keys(terms).join(", ")}`);
  });
  if (faults.length > 0) return faults;
  const values = (Object.keys(terms) as Key[]).map((key) => [key, given[key] ?? terms[key]]);
  return { id, kind, acrossScopes, ...Object.fromEntries(values) } as Constraint;
}
