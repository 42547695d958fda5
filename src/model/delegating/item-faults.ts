import type { Items } from "../catalogue/records.js";
import type { InputPath, Refusal } from "../refusal.js";

export const ITEM_KINDS = ["roles", "abilities", "permissions"] as const;

/** The first field of a request that names any of these. */
export function pathToItems(items: Partial<Items>): InputPath {
  return [ITEM_KINDS.find((kind) => items[kind]?.length) ?? "roles"];
}

/** Whether naming something else could mend it. */
export function isAboutItems({ path }: Refusal): boolean {
  return ITEM_KINDS.some((kind) => kind === path?.[0]);
}
