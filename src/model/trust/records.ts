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
}
