import { certain, formatInstant, LocumError } from "../../model/index.js";
import { FORMAT, type Filling, type Head, type Unfillable } from "../../store/index.js";
import { firstEvent } from "../events.js";
import { loadTenant, type Loaded } from "../loading.js";
import { formatRevision, newToken } from "../revision.js";
import { hasCode, mustBeRunning, noSuchTenant, type Surroundings } from "../surroundings.js";
import type { Bytes } from "./file.js";
import { readBackup, type Contents } from "./read.js";

/** What a backup holds. */
export interface BackupSummary {
  /** The tenant that it was taken from. */
  readonly from: string;
  readonly revision: string;
  /** The instant of its last event. */
  readonly at: string;
  readonly users: number;
  readonly grants: number;
  readonly keys: number;
  readonly events: number;
}

function summaryOf({ header, state: { users, grants, keys }, events }: Contents): BackupSummary {
  const counts = { users: users.size, grants: grants.size, keys: keys.size, events };
  return { from: header.tenant, revision: formatRevision(header), at: formatInstant(header.at), ...counts };
}

/** Reads a backup as a restore would, and stores nothing. */
export async function checkBackup(bytes: Bytes): Promise<BackupSummary> {
  return summaryOf(await readBackup(bytes, () => Promise.resolve()));
}

function unfillable(id: string, why: Unfillable): LocumError {
  if (why === "MISSING") return noSuchTenant(id);
  if (why === "BEING_FILLED") {
    return new LocumError("UNAVAILABLE", `Tenant "${id}" is being restored, and is not served until it is whole.`);
  }
  return new LocumError(
    "INVALID",
    `Tenant "${id}" is not empty. Only one that was never written to can be restored into.`,
  );
}

async function empty({ store }: Surroundings, id: string, filling: Filling): Promise<void> {
  // Without the store's clock it cannot succeed, but it must still let go of the tenant.
  const { now } = await store.heads([]).catch(() => ({ now: Date.now() }));
  await filling.abandon(firstEvent(id, Math.floor(now)));
}

/** Throws UNAVAILABLE while a restore is at work. What a killed one has left is cleared, and the tenant is empty again. */
export async function loadUnlessRestoring(around: Surroundings, id: string): Promise<Loaded> {
  try {
    return await loadTenant(around, id);
  } catch (error) {
    if (!hasCode(error, "NOT_FOUND")) throw error;
  }
  const filling = await around.store.fill(id, true);
  if (filling === "BEING_FILLED") throw unfillable(id, filling);
  if (typeof filling !== "string") {
    around.log.warn({ tenant: id }, `A restore of tenant "${id}" was cut off. The tenant is being emptied.`);
    await empty(around, id, filling);
  } else if (filling === "MISSING") throw noSuchTenant(id);
  return loadTenant(around, id);
}

/** `onTaken` is called once the tenant is no longer served. */
export async function restoreTenant(
  around: Surroundings,
  id: string,
  bytes: Bytes,
  onTaken: () => void,
): Promise<{ summary: BackupSummary; loaded: Loaded }> {
  const { store, log } = around;
  const found = (await store.heads([id])).heads.get(id);
  if (found && found.revision > 0) throw unfillable(id, "NOT_EMPTY");
  // Not taken until there is something to store, so that a wrong file leaves the tenant alone.
  let filling: Filling | undefined;

  async function take(): Promise<Filling> {
    const taken = await store.fill(id, false);
    if (typeof taken === "string") throw unfillable(id, taken);
    onTaken();
    return taken;
  }

  async function finish(whole: Filling, { header, state }: Contents): Promise<Loaded> {
    const { revision, token, position, at } = header;
    // A new origin, so that no server takes its copy of an earlier tenant of this id for a copy of this one.
    const head: Head = {
      origin: newToken(),
      throwaway: whole.throwaway,
      revision,
      token,
      position,
      at,
      format: FORMAT,
    };
    const askedAt = performance.now();
    const { now } = await store.heads([]);
    await whole.finish(head, state);
    return { head, state, now, askedAt };
  }

  try {
    const contents = await readBackup(bytes, async ({ records, events }) => {
      mustBeRunning(around);
      filling ??= await take();
      await filling.putRecords(records);
      await filling.putEvents(events);
    });
    const loaded = await finish(certain(filling, "the tenant that was filled"), contents);
    const summary = summaryOf(contents);
    log.info({ tenant: id, ...summary }, `Tenant "${id}" was restored.`);
    return { summary, loaded };
  } catch (error) {
    // If this fails too, whoever next asks for the tenant empties it.
    if (filling) await empty(around, id, filling).catch(() => undefined);
    throw error;
  }
}
