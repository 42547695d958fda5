export const CONSTRAINT_KINDS = [
  "SEPARATE_ROLES",
  "SEPARATE_PERMISSIONS",
  "SEPARATE_USERS",
  "MAX_HOLDERS",
  "MAX_ROLES",
  "MAX_PERMISSIONS",
  "REQUIRES_ROLE",
  "REQUIRES_PERMISSION",
  "SEPARATE_ACTIVE_ROLES",
  "SEPARATE_ON_RESOURCE",
  "EXPRESSION",
] as const;
export type ConstraintKind = (typeof CONSTRAINT_KINDS)[number];

type Ids = readonly string[];

interface Terms {
  SEPARATE_ROLES: { roles: Ids; max: number };
  SEPARATE_PERMISSIONS: { permissions: Ids; max: number };
  SEPARATE_USERS: { users: Ids; roles: Ids; max: number };
  /** `max` is null only if there is a `min`. */
  MAX_HOLDERS: { role: string; max: number | null; min?: number };
  /** `users` null is everyone. */
  MAX_ROLES: { users: Ids | null; max: number };
  MAX_PERMISSIONS: { users: Ids; permissions: Ids };
  REQUIRES_ROLE: { role: string; requires: string };
  REQUIRES_PERMISSION: { permission: string; requires: string };
  SEPARATE_ACTIVE_ROLES: { roles: Ids; max: number };
  SEPARATE_ON_RESOURCE: { permissions: Ids; max: number; concurrent: boolean };
  EXPRESSION: { role: string; holds: string };
}

export type Constraint<Kind extends ConstraintKind = ConstraintKind> = {
  [K in Kind]: Readonly<{ id: string; kind: K; acrossScopes: boolean; exempt?: Ids } & Terms[K]>;
}[Kind];

/** Whether a constraint leaves someone out of its count. */
export function isExempt({ exempt }: Constraint, user: string): boolean {
  return exempt?.includes(user) ?? false;
}
