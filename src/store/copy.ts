import { LocumError, quote, type Change, type State } from "../model/index.js";
import type { Event } from "./event.js";
import type { Head, Recalled } from "./store.js";

export type Ids = Readonly<Record<"users" | "grants", readonly string[]>>;

export interface CopiedEvent extends Event {
  /** What a refused write names that did not exist then. It is not about whatever took such an id later. */
  readonly unknown?: Ids | undefined;
}

/** What a copy needs besides the live state and the annals. It takes no lock, so it may show writes made meanwhile. */
export interface Source {
  /** Ended grants, then receipts, then closed sessions, then past uses, a page at a time. */
  archive(): AsyncIterable<Recalled> | Iterable<Recalled>;
  /** For each of some refused writes, those of the ids that it names by which it cannot be found. */
  unknown(named: readonly (Ids & { readonly position: number })[]): Promise<Ids[]>;
}

/**
 * An empty tenant that is being filled. Until `finish` it is absent to all but these methods, and its id is taken.
 * Each throws UNAVAILABLE once the tenant has been taken away, by a drop or by another who found the work abandoned.
 */
export interface Filling {
  readonly throwaway: boolean;
  /**
   * Records with no `before`, live or not. What one names must have been put, if only as removed, but for a delegation's
   * source, which may follow.
   */
  putRecords(changes: readonly Change[]): Promise<void>;
  /** Newest first, after the records that they name. */
  putEvents(events: readonly CopiedEvent[]): Promise<void>;
  /** Throws INVALID if a source never came. */
  finish(head: Head, state: State): Promise<void>;
  /** Leaves the tenant empty, with this event as its revision 0. Does nothing if it is finished or was taken away. */
  abandon(event: Event): Promise<void>;
}

/** Why a tenant cannot be filled. */
export type Unfillable = "MISSING" | "NOT_EMPTY" | "BEING_FILLED";

export function takenAway(tenant: string): LocumError {
  const why = "it was removed, or this restore fell silent and was taken for dead";
  return new LocumError("UNAVAILABLE", `Tenant "${tenant}" was taken from this restore: ${why}.`);
}

export function missingSource(id: string): LocumError {
  return new LocumError("INVALID", `The backup lacks the grant ${quote(id)}, which is the source of a delegation.`);
}
