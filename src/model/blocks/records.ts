import type { Items } from "../catalogue/records.js";
import type { Holder, Propagation } from "../grants/records.js";
import type { Instant } from "../time/instant.js";

export interface Block extends Items {
  readonly id: string;
  readonly holder: Holder;
  /** A NEGATIVE revocation's dominance, or SUSPENSION for `suspend`. */
  readonly kind: "WEAK" | "STRONG" | "SUSPENSION";
  readonly propagation: Propagation;
  readonly scope: string | null;
  readonly until: Instant | null;
  readonly createdAt: Instant;
  /** Null for the operator. */
  readonly createdBy: string | null;
  readonly reason: string | null;
}
