import { LocumError, type Change, type Instant, type Refusal } from "../model/index.js";
import type { Head } from "./store.js";

/** Raised by each release that stores something which an older one would misread, such as a new restriction. */
export const FORMAT = 2;

export interface Event {
  readonly format: number;
  /** Counts a tenant's events from 0, refused ones included. */
  readonly position: number;
  /** Null for a refused write. */
  readonly revision: number | null;
  /** Random, so that two histories never agree on it. */
  readonly token: string;
  readonly at: Instant;
  /** Who signed in. Null for the operator and for time. */
  readonly actor: string | null;
  /** Whom the actor was treated as, if that is someone else. */
  readonly actedAs: string | null;
  /** The person for whom the actor, an agent, had signed in. */
  readonly actingFor?: string;
  /** The id of the API key that they signed in with. */
  readonly key: string | null;
  /** A mutation's name, or `time`. */
  readonly command: string;
  /** As it was sent. Null for time, and for a refused write that was too large to keep. */
  readonly input: unknown;
  readonly changes: readonly Change[];
  /** For a refused write: the first of its refusals, and how many there were. */
  readonly refused: { readonly refusals: readonly Refusal[]; readonly count: number } | null;
}

export function headAfter(head: Head, events: readonly Event[]): Head {
  return events.reduce<Head>(
    (last, { position, at, format, revision, token }) => ({
      ...last,
      position,
      at,
      format,
      ...(revision !== null && { revision, token }),
    }),
    head,
  );
}

export function firstHead({ token, at, format }: Event, throwaway: boolean): Head {
  return { origin: token, throwaway, revision: 0, token, position: 0, at, format };
}

export function newerFormat(found: number, known = FORMAT): LocumError {
  return new LocumError(
    "UNAVAILABLE",
    `The database holds format ${found}, and this version of Locum reads up to format ${known}. Upgrade Locum.`,
  );
}
