import { byId } from "../ids.js";
import { same } from "../json.js";
import type { Change } from "../state/change.js";
import { flatMapped, sorted, type Work } from "../work.js";
import { SECTIONS } from "./document.js";

/** What a write did to one entry of the policy. */
export interface EntryChange {
  /** Its section and its key together. */
  readonly id: string;
  readonly section: string;
  readonly key: string;
  readonly effect: "ADDED" | "CHANGED" | "REMOVED";
  readonly fields: readonly string[];
}

const BOOKKEEPING = new Set(["begun", "entry"]);
const KNOWN_AS: Partial<Record<string, string>> = {
  memberOf: "groups",
  periods: "validity",
  recurrence: "validity",
  quorum: "approver",
};

function versionsOf({ table, before, after }: Change): [string, object | null, object | null] {
  if (table !== "grants") return [table, before, after];
  const [was, is] = [before, after].map((grant) =>
    grant?.kind === "assignment" && grant.state !== "ENDED" ? grant : null,
  );
  return ["assignments", was ?? null, is ?? null];
}

function differing(before: object, after: object): string[] {
  const keys = Object.keys({ ...before, ...after }).filter((key) => !BOOKKEEPING.has(key));
  const changed = keys.filter((key) => !same(Reflect.get(before, key), Reflect.get(after, key)));
  return [...new Set(changed.map((key) => KNOWN_AS[key] ?? key))].sort();
}

function entryChangeOf(change: Change): EntryChange[] {
  const [section, before, after] = versionsOf(change);
  if (![...SECTIONS, "settings"].includes(section) || !(before ?? after)) return [];
  const fields = before && after ? differing(before, after) : [];
  const effect = !before ? "ADDED" : after ? "CHANGED" : "REMOVED";
  if (effect === "CHANGED" && fields.length === 0) return [];
  return [{ id: `${section}/${change.key}`, section, key: change.key, effect, fields }];
}

/** By section, then by key. */
export function* entryChanges(changes: readonly Change[]): Work<EntryChange[]> {
  return yield* sorted(yield* flatMapped(changes, entryChangeOf), byId);
}
