import type { Permission } from "./records.js";

const DESCRIPTIONS = {
  "locum:act-as": "Be treated as another user.",
  "locum:admin": "Do everything in the tenant.",
  "locum:audit": "Read everything, the log included.",
  "locum:check": "Ask what other users may do.",
  "locum:directory": "Write users, groups and memberships.",
  "locum:feedback": "Record feedback on users.",
  "locum:read": "Read every user, grant, rule and constraint.",
  "locum:use": "Start, continue, end and read uses, and record that obligations were met.",
} as const;

/** The id of a built-in permission. */
export type Power = keyof typeof DESCRIPTIONS;
export const POWERS = Object.keys(DESCRIPTIONS) as readonly Power[];

/** Every tenant has these, and no table holds them. */
export const BUILT_IN_PERMISSIONS: ReadonlyMap<string, Permission> = new Map(
  POWERS.map((id) => [
    id,
    {
      id,
      name: null,
      description: DESCRIPTIONS[id],
      implies: [],
      delegable: false,
      requires: null,
      requiresIfPermanent: null,
      sensitivity: "LOW",
    },
  ]),
);

/** What holding each one amounts to. A check does not follow this: it answers for the permission asked. */
export const POWERS_GIVEN: Readonly<Record<Power, readonly Power[]>> = {
  "locum:act-as": ["locum:act-as"],
  "locum:admin": POWERS,
  "locum:audit": ["locum:audit", "locum:read", "locum:check"],
  "locum:check": ["locum:check"],
  "locum:directory": ["locum:directory"],
  "locum:feedback": ["locum:feedback"],
  "locum:read": ["locum:read", "locum:check"],
  "locum:use": ["locum:use"],
};
