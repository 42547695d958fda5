import type { Instant } from "../time/instant.js";

/** Why and when something was activated. */
export interface Occasion {
  readonly reason: string;
  readonly at: Instant;
  /** When `maxActivation` ends it. */
  readonly deadline: Instant | null;
}

export interface Activation {
  /** Says which of two is newer. */
  readonly key: number;
  readonly grant: string;
  /** Null if the whole grant is active. */
  readonly role: string | null;
  /** When the first of the recurrence windows in which it was made closes. */
  readonly windowCloses: Instant | null;
  /** The first of that, the end of the grant's present period and the occasion's deadline. */
  readonly until: Instant | null;
  /** Absent if it was given no reason. */
  readonly occasion?: Occasion;
}

export interface Session {
  readonly id: string;
  readonly user: string;
  readonly openedAt: Instant;
  readonly until: Instant;
  readonly activations: readonly Activation[];
}
