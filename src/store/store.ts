import type { Change, Delegation, Grant, Instant, Receipt, State, Use } from "../model/index.js";
import type { Annals } from "./annals.js";
import type { Filling, Source, Unfillable } from "./copy.js";
import type { Event } from "./event.js";

export interface Clock {
  now(): Instant;
}

/** Where a tenant's log ends. */
export interface Head {
  /** Random, and new with each restore. It tells a tenant from an earlier one of the same id. */
  readonly origin: string;
  /** Whether its clock is injected, so that the store's says nothing about it. */
  readonly throwaway: boolean;
  readonly revision: number;
  readonly token: string;
  /** Of the last event, refused or not, as are the next two. */
  readonly position: number;
  readonly at: Instant;
  readonly format: number;
}

/** What a follower needs of an event. */
export interface Step {
  readonly revision: number;
  readonly token: string;
  readonly at: Instant;
  readonly changes: readonly Change[];
}

/** Ids of things that are not in a live state. */
export interface Questions {
  readonly grants: readonly string[];
  readonly entries: readonly string[];
  readonly receipts: readonly string[];
  readonly sessions: readonly string[];
  readonly uses: readonly string[];
  /** As `deedOf` writes them. */
  readonly deeds: readonly string[];
}

/** Whatever was found of them, in no order. */
export interface Recalled {
  /** The ended grants with those ids, and the ended assignments with those entries. */
  readonly grants: readonly Grant[];
  readonly receipts: readonly Receipt[];
  /** Those that are closed. */
  readonly sessions: readonly string[];
  /** Uses that are over: those with these ids, and for each deed one that was it. */
  readonly uses: readonly Use[];
}

export interface Log {
  /** Some of the steps that follow a revision, up to `last`. None if the log does not go on from that token. */
  stepsAfter(revision: number, token: string, last: number): Promise<Step[]>;
  tokenOf(revision: number): Promise<string | undefined>;
}

/** The right to write to a tenant. While it is held, nothing else is committed there or is half way to it. */
export interface Lock extends Log {
  readonly head: Head;
  /** The store's clock, read once the lock was held. */
  readonly now: Instant;
  /** Milliseconds until the store takes the lock back. */
  remaining(): number;
  recall(questions: Questions): Promise<Recalled>;
  /** Whether the event at a position has this token. Throws OUTCOME_UNKNOWN if it has been pruned. */
  holds(position: number, token: string): Promise<boolean>;
  /** Stores all or nothing, and releases the lock. Only after OUTCOME_UNKNOWN may a commit that threw have happened. */
  commit(events: readonly Event[], state: State): Promise<void>;
  /** Does nothing if it is released already. */
  release(): void;
}

export interface CascadeRequest {
  readonly id: string;
  readonly first: number;
  /** The `depth` and `id` of the last delegation on the page before. */
  readonly after: { readonly depth: number; readonly id: string } | null;
}

export interface CascadePage {
  readonly grants: Delegation[];
  readonly totalCount: number;
  readonly hasNextPage: boolean;
}

/**
 * Questions about trees of grants, ended ones included. Each takes many ids, answers in their order, and is one
 * statement. An unknown id has no path, nothing below it, and 0 for each number.
 */
export interface Graph {
  grants(ids: readonly string[]): Promise<(Grant | undefined)[]>;
  /** Those that are over. */
  pastUses(ids: readonly string[]): Promise<(Use | undefined)[]>;
  /** From the root assignment down. */
  paths(ids: readonly string[]): Promise<Grant[][]>;
  depths(ids: readonly string[]): Promise<number[]>;
  widths(ids: readonly string[]): Promise<number[]>;
  heights(ids: readonly string[]): Promise<number[]>;
  /** The live delegations below, nearest first and then by id. */
  cascades(requests: readonly CascadeRequest[]): Promise<CascadePage[]>;
}

/** Where tenants are kept. A store that cannot be reached throws UNAVAILABLE, and never hangs. */
export interface Store {
  /** Only of a store in this process, which cannot be out of reach and whose time can be read at once. */
  readonly clock?: Clock;
  /** Makes an empty tenant whose revision 0 is this event. False if the id is taken. */
  create(tenant: string, event: Event, throwaway: boolean): Promise<boolean>;
  /** False if there is none. From its first moment the tenant is absent to every other method. */
  drop(tenant: string): Promise<boolean>;
  /** The store's clock, and the heads of those of these tenants that exist. */
  heads(tenants: readonly string[]): Promise<{ now: Instant; heads: Map<string, Head> }>;
  /** Waits its turn, and holds for at most `allowance` milliseconds. Undefined if there is no such tenant. */
  lock(tenant: string, allowance: number): Promise<Lock | undefined>;
  /** The live records. It takes no lock: a record written meanwhile may be in any state, until the log is applied. */
  load(tenant: string): Promise<State>;
  log(tenant: string): Log;
  annals(tenant: string): Annals;
  graph(tenant: string): Graph;
  source(tenant: string): Source;
  /** Takes a tenant at revision 0, or one whose filler has died; with `onlyAbandoned`, only the second. */
  fill(tenant: string, onlyAbandoned: boolean): Promise<Filling | Unfillable>;
  /** Tenants in which something has fallen due by the store's clock. Never throwaway ones. */
  due(): Promise<string[]>;
  /** Tenants whose log could be pruned up to this instant. Never throwaway ones. */
  overdue(instant: Instant): Promise<string[]>;
  /** The events of `eraseUser` that have not been marked as finished, in every tenant. */
  unfinishedErasures(): Promise<{ tenant: string; position: number }[]>;
  /** Completes a drop that was begun and left, if there is one. */
  finishDrops(): Promise<void>;
  close(): Promise<void>;
}
