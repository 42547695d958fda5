import { same } from "../json.js";
import type { Grant } from "./records.js";

/** A grant without what is only bookkeeping, or follows from the grants above it. */
const ownFields = (grant: Grant) => ({ ...grant, depth: null, spent: null, begun: null, entry: null });

/** Which of its lists an outcome or an event puts a grant in. */
export const EFFECTS = {
  created: (before: Grant | null) => before === null,
  changed: (before: Grant | null, after: Grant) =>
    before !== null && after.state !== "ENDED" && !same(ownFields(before), ownFields(after)),
  ended: (_: Grant | null, after: Grant) => after.state === "ENDED",
};

export type Effect = keyof typeof EFFECTS;
