import { isObject } from "../json.js";
import type { State } from "../state/state.js";
import { outwardFrom } from "./hierarchy.js";
import { coarser } from "./levels.js";
import { GENERALIZATIONS, type Generalization } from "./records.js";

/** What the owner of the data asks for one purpose and permission. */
export interface Choice {
  readonly level: Generalization;
  readonly minTrust: number;
}

const NO_CHOICE: Choice = { level: "LOW", minTrust: 0 };

/** Ids are in NFC, and the keys of attributes need not be. Undefined if one of the maps is something else. */
function valuesUnder(maps: readonly unknown[], ids: readonly string[]): unknown[] | undefined {
  if (!maps.every(isObject)) return undefined;
  return maps
    .flatMap((map) => Object.entries<unknown>(map))
    .filter(([key, value]) => value !== null && value !== undefined && ids.includes(key.normalize("NFC")))
    .map(([, value]) => value);
}

function read(written: unknown): Choice | undefined {
  if (!isObject(written) || Object.keys(written).some((key) => !Object.hasOwn(NO_CHOICE, key))) return undefined;
  const level = GENERALIZATIONS.find((each) => each === (written.level ?? "LOW"));
  const minTrust = written.minTrust ?? 0;
  return level && typeof minTrust === "number" && minTrust >= 0 && minTrust <= 1 ? { level, minTrust } : undefined;
}

/**
 * The choice under the nearest purpose that has one for the permission; of several as near, the strictest. Undefined
 * if it cannot be read, since the owner may then have meant anything.
 */
export function choiceOf(state: State, privacy: unknown, purpose: string, permission: string): Choice | undefined {
  if (privacy === undefined || privacy === null) return NO_CHOICE;
  for (const ring of outwardFrom(state, purpose)) {
    const byPermission = valuesUnder([privacy], ring);
    const choices = byPermission && valuesUnder(byPermission, [permission])?.map(read);
    if (!choices?.every((choice) => choice !== undefined)) return undefined;
    if (choices.length > 0)
      return choices.reduce((a, b) => ({
        level: coarser(a.level, b.level),
        minTrust: Math.max(a.minTrust, b.minTrust),
      }));
  }
  return NO_CHOICE;
}
