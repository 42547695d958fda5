import type { JsonObject } from "../json.js";

export const LEVELS = ["LOW", "MEDIUM", "HIGH"] as const;
export type Level = (typeof LEVELS)[number];

export interface Described {
  readonly id: string;
  readonly name: string | null;
  readonly description: string | null;
}

export interface User {
  readonly id: string;
  readonly name: string | null;
  readonly attrs: JsonObject;
  readonly disabled: boolean;
  /** Kept on the member, so that joining a large group is a small change. */
  readonly memberOf: readonly string[];
}

export interface Group extends Described {
  readonly memberOf: readonly string[];
}

export interface Permission extends Described {
  readonly implies: readonly string[];
  readonly delegable: boolean;
  readonly requires: string | null;
  readonly requiresIfPermanent: string | null;
  readonly sensitivity: Level;
}

export interface Ability extends Described {
  readonly permissions: readonly string[];
}

export interface Role extends Described {
  readonly juniors: readonly string[];
  readonly permissions: readonly string[];
  readonly abilities: readonly string[];
  readonly conditional: readonly { readonly permission: string; readonly when: string }[];
  /** Those of `permissions` that qualify for nothing further. */
  readonly immobile: readonly string[];
  readonly immobileAbilities: readonly string[];
}

/** What Locum itself knows of one resource. Its id is the resource's path. */
export interface Resource {
  readonly id: string;
  readonly attrs: JsonObject;
}

export interface Items {
  readonly roles: readonly string[];
  readonly abilities: readonly string[];
  readonly permissions: readonly string[];
}

export const NO_ITEMS: Items = { roles: [], abilities: [], permissions: [] };

export function itemsOf({ roles, abilities, permissions }: Items): Items {
  return { roles, abilities, permissions };
}

export function countItems({ roles, abilities, permissions }: Items): number {
  return roles.length + abilities.length + permissions.length;
}
