import type { Instant } from "../time/instant.js";

export const FEEDBACK_KINDS = ["EXPERIENCE", "RECOMMENDATION"] as const;

export interface Feedback {
  /** A number of fixed width, so that ids sort in the order of recording. */
  readonly id: string;
  readonly user: string;
  readonly kind: (typeof FEEDBACK_KINDS)[number];
  readonly score: number;
  readonly weight: number;
  readonly createdAt: Instant;
  readonly createdBy: string | null;
  /** When it leaves the policy's window, if there is one, and whether it has. */
  readonly until?: Instant;
  readonly lapsed?: true;
}

export function feedbackDue({ until, lapsed }: Feedback): Instant | null {
  return lapsed ? null : (until ?? null);
}

/** How feedback becomes trust. */
export interface TrustTerms {
  /** The share of experience. */
  readonly alpha: number;
  /** In the trend, score number i has the weight i^(2·beta). */
  readonly beta: number;
  /** Only feedback this recent counts. */
  readonly window: string | null;
}

export const USUAL_TRUST: TrustTerms = { alpha: 0.6, beta: 1, window: null };
