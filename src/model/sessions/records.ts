import type { Instant } from "../time/instant.js";

export interface Activation {
  /** Says which of two is newer. */
  readonly key: number;
  readonly grant: string;
  /** Null if the whole grant is active. */
  readonly role: string | null;
  /** When the first of the recurrence windows in which it was made closes. */
  readonly windowCloses: Instant | null;
  /** That, or the end of the grant's present period if it comes sooner. */
  readonly until: Instant | null;
}

export interface Session {
  readonly id: string;
  readonly user: string;
  readonly openedAt: Instant;
  readonly until: Instant;
  readonly activations: readonly Activation[];
}
