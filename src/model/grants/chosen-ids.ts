import { certain } from "../errors.js";
import { compareIds } from "../ids.js";
import { isObject } from "../json.js";
import { refuse } from "../refusal.js";
import { quote } from "../words.js";
import type { Work } from "../work.js";
import type { Done, Write } from "../write.js";
import type { Grant } from "./records.js";

/** A grant that is live or has ended. */
export function findGrant({ state, history }: Write, id: string): Grant | undefined {
  return state.grants.get(id) ?? history.endedGrant(id);
}

/** A grant's id is never used twice. */
export function isTaken(write: Write, id: string): boolean {
  return write.draft.base.grants.has(id) || findGrant(write, id) !== undefined;
}

/** A field added later defaults to null, false or nothing, so it leaves the digests of stored receipts as they are. */
function withoutDefaults(value: unknown): unknown {
  if (Array.isArray(value)) return value.length > 0 ? value.map(withoutDefaults) : undefined;
  if (!isObject(value)) return value === null || value === false ? undefined : value;
  const entries = Object.entries(value)
    .map(([key, inner]) => [key, withoutDefaults(inner)] as const)
    .filter(([, inner]) => inner !== undefined)
    .sort(([a], [b]) => compareIds(a, b));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Gives out the ids of the grants that one request makes. A `suffix` tells several apart. */
export type IdSource = (suffix?: number) => string;

/**
 * Runs `make` unless the caller has sent this very request before, in which case the write changes nothing and
 * reports what it made then.
 */
export function* once(
  write: Write,
  command: string,
  request: { id: string | null },
  make: (nextId: IdSource) => Done,
): Work {
  const { id } = request;
  if (id === null) {
    const stem = write.newId();
    yield* make((suffix) => (suffix === undefined ? stem : `${stem}/${suffix}`)) ?? [];
    return;
  }
  const digest = write.digest(
    JSON.stringify([command, withoutDefaults({ ...request, actingFor: write.actingFor ?? null })]),
  );
  const receipt = write.history.receipt(id);
  if (receipt?.caller === write.caller && receipt.digest === digest) {
    write.repeats = receipt.grants.map((made) => certain(findGrant(write, made), "a grant that a receipt names"));
    return;
  }
  const used = (taken: string) =>
    refuse("ALREADY_EXISTS", `The id ${quote(taken)} was used by another request; choose a new one, or leave it out.`, {
      path: ["id"],
    });
  if (receipt || isTaken(write, id)) used(id);
  const grants: string[] = [];
  yield* (
    make((suffix) => {
      const next = suffix === undefined ? id : `${id}/${suffix}`;
      if (isTaken(write, next)) used(next);
      grants.push(next);
      return next;
    }) ?? []
  );
  write.draft.putReceipt({ id, caller: write.caller, digest, grants });
}
