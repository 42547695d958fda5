import {
  formatInstant,
  usesEndedBy,
  type AccessClause as FoundClause,
  type EndReason,
  type Generalization,
  type Grant as StoredGrant,
  type GrantState,
  type Holder as StoredHolder,
  type MissReason,
  type Mode,
  type Refusal,
} from "../../model/index.js";
import type { Snapshot } from "../snapshot.js";
import type { Outcome as EngineOutcome } from "../types.js";
import { useOf, type Use } from "./uses.js";

// What the library's callers get: copies that mirror the GraphQL types, with ids in place of the things they name.

/** In the form in which `to`, `holder` and `member` take one. */
export type Holder = { user: string } | { group: string } | { role: string };

interface GrantTerms {
  id: string;
  holder: Holder;
  state: GrantState;
  endReason: EndReason | null;
  scope: string | null;
  /** Instants are RFC 3339, in UTC. */
  periods: { from: string; until: string | null }[];
  when: string | null;
  createdAt: string;
  /** 0 for an assignment. */
  depth: number;
}

export interface Assignment extends GrantTerms {
  kind: "Assignment";
  role: string;
  mobile: boolean;
}

export interface Delegation extends GrantTerms {
  kind: "Delegation";
  source: string;
  delegator: string;
  /** Null for the operator. */
  createdBy: string | null;
  roles: string[];
  abilities: string[];
  permissions: string[];
  mode: Mode;
  /** Null is unlimited. */
  furtherSteps: number | null;
  /** It allows only for these purposes. Absent if for any. */
  purposes?: string[];
  /** The finest level at which it allows, if it has one. */
  level?: Generalization;
  reason: string | null;
  /** Only on a request that has no answer, whose `source` is its own id: when it ends unanswered. */
  requestExpiresAt?: string;
  /** Only on one that waits for consent to widen another: that one's id. */
  amends?: string;
}

export type Grant = Assignment | Delegation;

export interface Outcome {
  ok: boolean;
  refusals: Refusal[];
  revision: string;
  created: Grant[];
  changed: Grant[];
  ended: Grant[];
  blocks: { id: string; holder: Holder }[];
  stillHeldVia: Grant[];
  /** For `startUse`, `continueUse` and `endUse`: the use, as the write leaves it. */
  use: Use | null;
  /** The open uses that it ended, cut off or evicted. */
  endedUses: Use[];
  warnings: string[];
}

export interface Decision {
  allowed: boolean;
  revision: string;
  via: Grant | null;
  /** Whose right it is. Null if the user's own. */
  onBehalfOf: string | null;
  /** How far the value must be generalized. Null on a denial, and if neither a disclosure nor a delegation says. */
  level: Generalization | null;
  /** One sentence for a person to read. */
  readonly explanation: string;
  misses: { grant: Grant; reason: MissReason }[];
  /** The next instant at which `allowed` or `via` could change with no write; null if never. Worked out when read, and not enumerable. */
  readonly validUntil: string | null;
}

/** A resource is allowed exactly when one clause matches it. */
export interface AccessClause {
  /** It must be at or below this path. Null is everywhere. */
  scope: string | null;
  /** It must not be at or below any of these. */
  exceptScopes: string[];
  /** CEL over `resource` only, which must be true of it. */
  condition: string | null;
  via: Grant;
}

function holderOf({ kind, id }: StoredHolder): Holder {
  return kind === "USER" ? { user: id } : kind === "GROUP" ? { group: id } : { role: id };
}

function grantOf(grant: StoredGrant): Grant {
  const { id, state, endReason, scope, when } = grant;
  const periods = grant.periods.map(({ from, until }) => ({
    from: formatInstant(from),
    until: until === null ? null : formatInstant(until),
  }));
  const terms = {
    id,
    holder: holderOf(grant.holder),
    state,
    endReason,
    scope,
    periods,
    when,
    createdAt: formatInstant(grant.createdAt),
  };
  if (grant.kind === "assignment")
    return { kind: "Assignment", ...terms, depth: 0, role: grant.role, mobile: grant.mobile };
  const { depth, source, delegator, createdBy, roles, abilities, permissions, mode, furtherSteps, reason } = grant;
  const content = {
    roles: [...roles],
    abilities: [...abilities],
    permissions: [...permissions],
    ...(grant.purposes && { purposes: [...grant.purposes] }),
    ...(grant.level && { level: grant.level }),
  };
  return {
    kind: "Delegation",
    ...terms,
    depth,
    source,
    delegator,
    createdBy,
    ...content,
    mode,
    furtherSteps,
    reason,
    ...(grant.request && { source: id, requestExpiresAt: formatInstant(grant.request.until) }),
    ...(grant.amends !== undefined && { amends: grant.amends }),
  };
}

export function outcomeOf(outcome: EngineOutcome): Outcome {
  return {
    ok: outcome.ok,
    refusals: structuredClone([...outcome.refusals]),
    revision: outcome.revision,
    created: outcome.created.map(grantOf),
    changed: outcome.changed.map(grantOf),
    ended: outcome.ended.map(grantOf),
    blocks: outcome.blocks.map(({ id, holder }) => ({ id, holder: holderOf(holder) })),
    stillHeldVia: outcome.stillHeldVia.map(grantOf),
    use: outcome.use && useOf(outcome.use),
    endedUses: usesEndedBy(outcome.changes).map(useOf),
    warnings: [...outcome.warnings],
  };
}

export function clauseOf({ scope, exceptScopes, condition, via }: FoundClause): AccessClause {
  return { scope, exceptScopes: [...exceptScopes], condition, via: grantOf(via) };
}

type Answer = ReturnType<Snapshot["check"]>;

/** `later` gives the same decision, for what is worked out only when it is read. */
export function decisionOf(decision: Answer, later: () => Answer = () => decision): Decision {
  const { allowed, revision, via, onBehalfOf, level, misses } = decision;
  const answer = {
    allowed,
    revision,
    via: via && grantOf(via),
    onBehalfOf,
    level,
    get explanation() {
      return later().explanation;
    },
    misses: misses.map(({ grant, reason }) => ({ grant: grantOf(grant), reason })),
  };
  const get = () => {
    const instant = later().validUntil();
    return instant === null ? null : formatInstant(instant);
  };
  // Not enumerable, so that logging or copying a decision does not pay for it.
  return Object.defineProperty(answer, "validUntil", { get }) as Decision;
}
