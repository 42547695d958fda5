import { LocumError, type Change, type Instant, type Refusal } from "../model/index.js";
import type { Event } from "./event.js";

/** An event whose input and changes, which can be very large, are read when they are wanted. */
export interface Entry extends Omit<Event, "input" | "changes"> {
  /** Into how many parts its changes fall; 0 if they are few, and at hand. */
  readonly parts: number;
  /** As JSON. */
  input(): Promise<string>;
  /** A part at a time. A record is changed at most once in an event, so their order does not matter. */
  changes(): AsyncIterable<readonly Change[]> | Iterable<readonly Change[]>;
}

export interface Search {
  /** Positions, both included. */
  readonly first: number;
  readonly last: number;
  readonly limit: number;
  /** A grant or user that the event touches. */
  readonly touching?: { readonly kind: "grant" | "user"; readonly id: string } | undefined;
  readonly command?: string | undefined;
  readonly refused?: boolean | undefined;
  /** Only events that touch some grant. */
  readonly aboutGrants?: boolean | undefined;
}

/** Where what is kept of a log begins. */
export interface Oldest {
  readonly position: number;
  readonly revision: number | null;
  readonly at: Instant;
}

/** What was sent, and what was said to it. */
export interface Exchange {
  readonly input: unknown;
  readonly refusals: readonly Refusal[];
}

/** Each gives undefined for what it leaves as it is. */
export interface Amendment {
  exchange(command: string, exchange: Exchange): Exchange | undefined;
  changes(changes: readonly Change[]): readonly Change[] | undefined;
}

/** A tenant's log as those who look back read it. Positions have no gaps, and `at` never decreases along them. */
export interface Annals {
  /** Undefined if the store keeps no events. */
  oldest(): Promise<Oldest | undefined>;
  /** Positions, newest first. */
  find(search: Search): Promise<number[]>;
  /** Each of these three answers in the order asked, with undefined for an event that is not there. */
  instants(positions: readonly number[]): Promise<(Instant | undefined)[]>;
  at(positions: readonly number[]): Promise<(Entry | undefined)[]>;
  of(revisions: readonly number[]): Promise<(Entry | undefined)[]>;
  /** Rewrites events in place, all or none, with no other writer between the reading and the writing. */
  amend(positions: readonly number[], amendment: Amendment): Promise<void>;
  /** Notes that the log has been rewritten for the `eraseUser` at this position. A backup does not carry the mark. */
  finishErasure(position: number): Promise<void>;
  /** Deletes a portion of the events before this one, oldest first. False when none is left, or if it is not there. */
  prune(kept: Pick<Event, "position" | "token">): Promise<boolean>;
}

export function prunedMeanwhile(): LocumError {
  return new LocumError("HISTORY_UNAVAILABLE", "That part of the log is no longer kept.");
}

/** For a commit that is looked for so late that its place in the log has been pruned. */
export function prunedCommit(): LocumError {
  return new LocumError("OUTCOME_UNKNOWN", "The log no longer reaches back to the write.");
}
