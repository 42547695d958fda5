import type { Prerequisite } from "../grants/records.js";
import type { Instant } from "../time/instant.js";

export const ADMIN_OPERATIONS = [
  "ASSIGN",
  "UNASSIGN",
  "GRANT_PERMISSION",
  "REVOKE_PERMISSION",
  "EDIT_HIERARCHY",
  "DELEGATE_FOR",
  "REVOKE_DELEGATION",
  "EDIT_ROLES",
] as const;
export type AdminOperation = (typeof ADMIN_OPERATIONS)[number];

export interface RoleRange {
  readonly junior: string;
  readonly senior: string;
  readonly juniorOpen: boolean;
  readonly seniorOpen: boolean;
}

export type Over =
  | { readonly roles: readonly string[] }
  | { readonly range: RoleRange }
  | { readonly domain: string }
  | { readonly adminScope: string };

export interface AdminRule {
  readonly id: string;
  readonly by: string;
  readonly can: readonly AdminOperation[];
  readonly over: Over;
  readonly to: Prerequisite | null;
  readonly mobile: boolean;
}

export interface ApiKey {
  readonly id: string;
  readonly user: string;
  readonly name: string | null;
  /** Of the secret, which is never kept. */
  readonly hash: string;
  readonly createdAt: Instant;
  readonly until: Instant | null;
}
