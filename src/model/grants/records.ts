import type { Asked } from "../asking/records.js";
import type { Items } from "../catalogue/records.js";
import type { PurposeLimits } from "../purposes/records.js";
import type { Instant } from "../time/instant.js";
import type { Period } from "../time/periods.js";
import type { Recurrence } from "../time/recurrence.js";
import type { Allowance } from "../usage/records.js";

export const HOLDER_KINDS = ["USER", "GROUP", "ROLE"] as const;
export type HolderKind = (typeof HOLDER_KINDS)[number];

export const MODES = ["GRANT", "TRANSFER", "RELAY", "HANDOVER"] as const;
export type Mode = (typeof MODES)[number];

export const GRANT_STATES = ["PENDING", "ACTIVE", "ENDED"] as const;
export type GrantState = (typeof GRANT_STATES)[number];

export const PROPAGATIONS = ["GLOBAL", "LOCAL"] as const;
export type Propagation = (typeof PROPAGATIONS)[number];

export const END_REASONS = [
  "REVOKED",
  "RELINQUISHED",
  "DECLINED",
  "UNASSIGNED",
  "HANDED_OVER",
  "EXPIRED",
  "SOURCE_LOST",
  "UNQUALIFIED",
  "RULE_WITHDRAWN",
  "HOLDER_REMOVED",
  "CONSTRAINT",
  "MERGED",
] as const;
export type EndReason = (typeof END_REASONS)[number];

export interface Holder {
  readonly kind: HolderKind;
  readonly id: string;
}

export interface Prerequisite {
  readonly allOf: readonly string[];
  readonly anyOf: readonly string[];
  readonly noneOf: readonly string[];
  readonly groups: readonly string[];
  readonly where: string | null;
  readonly inScope: boolean;
}

export interface Ticket {
  readonly maxActivations: number | null;
  readonly per: "ALL" | "WINDOW";
  readonly whileActive: readonly { readonly user: string; readonly role: string }[];
  readonly whileInactive: readonly { readonly user: string; readonly role: string }[];
}

/** Which holders of the approving role count, and how many different ones it takes. */
export interface Quorum {
  readonly where: string | null;
  readonly count: number;
}

export interface Approval {
  /** Null is the operator. */
  readonly by: string | null;
  readonly at: Instant;
}

interface Terms {
  readonly id: string;
  /** Grows with each grant made, so it says which of two is older. */
  readonly key: number;
  readonly holder: Holder;
  readonly state: GrantState;
  readonly endReason: EndReason | null;
  readonly endedAt: Instant | null;
  readonly scope: string | null;
  /** In order, not touching, never empty. */
  readonly periods: readonly Period[];
  readonly recurrence: Recurrence | null;
  readonly when: string | null;
  readonly createdAt: Instant;
  /** Who sent the request. Null for the operator. */
  readonly createdBy: string | null;
  readonly reason: string | null;
}

export interface Assignment extends Terms {
  readonly kind: "assignment";
  readonly role: string;
  readonly mobile: boolean;
  readonly activation: "AUTOMATIC" | "REQUIRED";
  /** How long an activation of it, or of a delegation below it, may run. Each must give a reason. */
  readonly maxActivation?: string;
  /** The id by which policy documents know it, if one made it or took it over. */
  readonly entry: string | null;
  /** Set by time at its first `from`, so that whom a grant reaches depends on the state alone. */
  readonly begun: boolean;
}

/** The limits that one step of a path puts on all that is below it. */
export interface Link extends Items, PurposeLimits {
  readonly except: readonly string[];
  readonly recurrence: Recurrence | null;
  readonly when: string | null;
  readonly onwardTo: readonly Prerequisite[];
  readonly allowance?: Allowance | undefined;
  /** Whom its expressions see as `delegator`. */
  readonly maker: string;
  /** Whoever made it on the delegator's behalf. They count as upstream for reach, cycles and `actors`. */
  readonly proxy: string | null;
}

/** A link that was spliced out of a path, as it stood then. */
export interface KeptLink extends Link {
  readonly ruleWhen: string | null;
}

export interface Delegation extends Terms, Link {
  readonly kind: "delegation";
  readonly source: string;
  readonly delegator: string;
  readonly depth: number;
  readonly rule: string;
  readonly mode: Mode;
  /** Null is unlimited. */
  readonly furtherSteps: number | null;
  readonly where: string | null;
  readonly excluded: readonly string[];
  /** The consent that its rule required at the start, and what has been given. */
  readonly acceptance: "NOT_ASKED" | "AWAITED" | "GIVEN";
  readonly approval: "NOT_ASKED" | "AWAITED" | "GIVEN";
  readonly approver: string | null;
  /** Absent if any one holder of `approver` will do. */
  readonly quorum?: Quorum & { readonly given: readonly Approval[] };
  readonly ticket: Ticket | null;
  /** Activations counted against the ticket; for one per window, in the window that began at `window`. */
  readonly spent: { readonly activations: number; readonly window: Instant | null } | null;
  /** The links that were spliced out between its source and it, from the top down. */
  readonly kept: readonly KeptLink[];
  /** People who were upstream until a splice or a handover. They stay among `actors`. */
  readonly formerUpstream: readonly string[];
  /** A splice turned it into a GRANT, so its rule's `modes` no longer bind it. */
  readonly wasTransfer: boolean;
  /** Only while it is a request that its delegator has not answered. */
  readonly request?: Asked;
  /** The delegation that takes this one's content once it has all its consent. */
  readonly amends?: string;
}

export type Grant = Assignment | Delegation;

/** What a request with a chosen id did, so that the same request again does nothing. */
export interface Receipt {
  readonly id: string;
  readonly caller: string | null;
  /** Of the command's name and its input without defaults. */
  readonly digest: string;
  readonly grants: readonly string[];
}

export function holderKey({ kind, id }: Holder): string {
  return `${kind}:${id}`;
}

export function isUser(holder: Holder, user: string | null): boolean {
  return holder.kind === "USER" && holder.id === user;
}
