import type { Assignment, Grant, Receipt } from "../grants/records.js";
import type { Use } from "../usage/records.js";

/** What the model may need to know of things that are no longer in the state. */
export interface History {
  endedGrant(id: string): Grant | undefined;
  /** The ended assignments whose `entry` this is. */
  endedUnder(entry: string): readonly Assignment[];
  receipt(id: string): Receipt | undefined;
  /** Whether a session that is now closed had this id. */
  hadSession(id: string): boolean;
  pastUse(id: string): Use | undefined;
  /** Whether a use that is over was this deed, as `deedOf` writes one. */
  wasDone(deed: string): boolean;
}
