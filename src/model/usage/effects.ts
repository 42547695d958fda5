import { byId } from "../ids.js";
import type { Change } from "../state/change.js";
import type { Use } from "./records.js";

/** The uses that these changes ended, by id. One that was over as soon as it began, as was asked, is not among them. */
export function usesEndedBy(changes: readonly Change[]): Use[] {
  const ended: Use[] = [];
  for (const { table, before, after } of changes) {
    if (table === "uses" && after?.open === false && (before !== null || after.endReason !== "ENDED"))
      ended.push(after);
  }
  return ended.sort(byId);
}

/** A use as these changes left it. */
export function useAfter(changes: readonly Change[], use: Use): Use {
  const change = changes.find(({ table, key }) => table === "uses" && key === use.id);
  return change?.table === "uses" ? (change.after ?? use) : use;
}
