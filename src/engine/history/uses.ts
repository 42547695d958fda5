import { counted, listPhrases, quote, type Use } from "../../model/index.js";

/** Of more uses than this, only the number is told. */
const MOST_NAMED = 3;

/** What a write, or time, did to open uses that it was not asked to end. */
export function describeCutOffs(ended: readonly Use[]): string[] {
  const phrase = (verb: string, uses: readonly Use[]) => {
    if (uses.length === 0) return [];
    const named = listPhrases(uses.slice(0, MOST_NAMED).map(({ id }) => `use ${quote(id)}`));
    return `${verb} ${uses.length > MOST_NAMED ? counted(uses.length, "use") : named}`;
  };
  const unasked = ended.filter(({ endReason }) => endReason !== "ENDED");
  return [
    phrase(
      "cut off",
      unasked.filter(({ endReason }) => endReason !== "EVICTED"),
    ),
    phrase(
      "evicted",
      unasked.filter(({ endReason }) => endReason === "EVICTED"),
    ),
  ].flat();
}
