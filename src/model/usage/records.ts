import type { JsonObject } from "../json.js";
import type { Generalization } from "../purposes/records.js";
import type { Instant } from "../time/instant.js";

/** How much may be done through a delegation and all that is below it. Null is not counted. */
export interface Allowance {
  /** The delegation under whose id its spending is kept. Null is the one that has it. */
  readonly account: string | null;
  readonly uses: number | null;
  readonly amount: number | null;
}

/** What has been charged to an allowance. It is apart from the grant, so that a use does not unsettle the tree. */
export interface Spending {
  readonly id: string;
  readonly uses: number;
  /** In decimal, exactly. */
  readonly amount: string;
}

export const OBLIGATION_SPANS = ["USER", "USE"] as const;
export const WHEN_FULL = ["REFUSE", "EVICT_IDLEST"] as const;

export interface Obligation {
  readonly id: string;
  readonly per: (typeof OBLIGATION_SPANS)[number];
  readonly when: string | null;
  /** With this it is owed while a use is open, and not before. */
  readonly every: string | null;
}

export interface Update {
  readonly of: "subject" | "resource";
  readonly attribute: string;
  readonly value: string;
}

export interface UsageRule {
  readonly id: string;
  readonly permission: string;
  readonly before: string | null;
  readonly during: string | null;
  readonly obligations: readonly Obligation[];
  readonly onStart: readonly Update[];
  readonly onContinue: readonly Update[];
  readonly onEnd: readonly Update[];
  readonly maxOpen: number | null;
  readonly whenFull: (typeof WHEN_FULL)[number];
}

/** An obligation that was met ahead of time: by a user for good, or for one use that has yet to start. */
export interface Fulfilment {
  readonly id: string;
  readonly obligation: string;
  readonly user: string | null;
  readonly use: string | null;
  readonly createdAt: Instant;
  /** When it is forgotten, if its use has not started. */
  readonly until: Instant | null;
}

export const USE_END_REASONS = ["ENDED", "DENIED", "CONDITION_FALSE", "OBLIGATION_UNMET", "EVICTED"] as const;
export type UseEndReason = (typeof USE_END_REASONS)[number];

/** Only an open one is in a state. One that is over keeps neither `attrs` nor `context`. */
export interface Use {
  readonly id: string;
  readonly user: string;
  readonly permission: string;
  readonly resource: string | null;
  readonly attrs: JsonObject;
  readonly context: JsonObject;
  readonly onBehalfOf: string | null;
  readonly purpose: string | null;
  readonly amount: number | null;
  /** The grant that it is booked to. */
  readonly via: string;
  /** That of the decision through this grant, when it was last made. */
  readonly level: Generalization | null;
  /** Whom expressions see under these names, even once the grant has ended. Null for an assignment. */
  readonly principal: string | null;
  readonly delegator: string | null;
  /** The user, and everyone who was or had been upstream while it lasted. */
  readonly actors: readonly string[];
  readonly open: boolean;
  readonly startedAt: Instant;
  /** Of its start or its last heartbeat. */
  readonly activeAt: Instant;
  /** Grows with `activeAt`, and tells which of two uses is idler even within an instant. */
  readonly key: number;
  /** When each recurring obligation was last met. */
  readonly met: readonly { readonly obligation: string; readonly at: Instant }[];
  /** When time alone may next cut it off. */
  readonly due: Instant | null;
  readonly endedAt: Instant | null;
  readonly endReason: UseEndReason | null;
  readonly createdBy: string | null;
  /** Of the request that started it. */
  readonly digest: string;
}

/** That a person had a hand in a use of a permission on a resource, as one text. */
export function deedOf(resource: string, permission: string, person: string): string {
  return JSON.stringify([resource, permission, person]);
}

export function deedsOf({ resource, permission, actors }: Pick<Use, "resource" | "permission" | "actors">): string[] {
  return resource === null ? [] : actors.map((person) => deedOf(resource, permission, person));
}

/** Where a use takes up room. */
export function seatOf({ resource, permission }: Pick<Use, "resource" | "permission">): string {
  return JSON.stringify([resource, permission]);
}
