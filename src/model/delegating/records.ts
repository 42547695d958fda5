import type { Items } from "../catalogue/records.js";
import type { HolderKind, Mode, Prerequisite, Propagation, Quorum } from "../grants/records.js";
import type { Periods } from "../time/periods.js";

export const REVOKERS = ["DELEGATOR", "UPSTREAM", "HOLDERS"] as const;

export interface DelegationRule {
  readonly id: string;
  readonly from: string;
  readonly by: Prerequisite | null;
  /** Null is `from`. */
  readonly what: Items | null;
  readonly whole: boolean;
  readonly except: readonly string[];
  readonly recipients: readonly HolderKind[];
  readonly modes: readonly Mode[];
  readonly to: Prerequisite | null;
  readonly onwardTo: Prerequisite | null;
  /** Null is unlimited, here and in the next three. */
  readonly maxDepth: number | null;
  readonly maxWidth: number | null;
  readonly maxDuration: string | null;
  readonly maxLead: string | null;
  readonly when: string | null;
  readonly acceptance: boolean;
  readonly approver: string | null;
  readonly revokers: (typeof REVOKERS)[number];
  readonly blocks: boolean;
  readonly onLapse: Propagation;
  readonly coveringScope: boolean;
  readonly requestable?: true;
  /** Its term. This and the next four are absent at their defaults. */
  readonly validity?: Periods;
  readonly fromActive?: true;
  readonly splice?: false;
  readonly requireReason?: true;
  readonly quorum?: Quorum;
}
