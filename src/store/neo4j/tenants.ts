import { BUILT_IN_PERMISSIONS } from "../../model/index.js";
import { firstHead, type Event } from "../event.js";
import { rowsOf, type Connection, type Runner } from "./connection.js";
import { logWrites } from "./event-writes.js";
import { NODES } from "./nodes.js";
import { PORTION, send, type Write } from "./pipeline.js";
import { takeTurn } from "./turns.js";

const TIMEOUT = 60_000;

/** All that an empty tenant holds. */
export function firstWrites(tenant: string, event: Event, throwaway: boolean): Write[] {
  const rows = [...BUILT_IN_PERMISSIONS.values()].map((each) => ({
    ...NODES.permissions.write(each),
    tenant,
    builtIn: true,
  }));
  const builtIn = { file: NODES.permissions.file, parameters: { rows }, weight: rows.length };
  return [builtIn, ...logWrites([event], firstHead(event, throwaway), null)];
}

/** False when nothing is left but the tenant's own node. */
export async function deletePortion(runner: Runner, tenant: string): Promise<boolean> {
  const deleted = await runner.each("write/drop-portion", { tenant, portion: BigInt(PORTION) });
  return Boolean(deleted.nodesDeleted) || Boolean(deleted.relationshipsDeleted);
}

export async function createTenant(
  connection: Connection,
  tenant: string,
  event: Event,
  throwaway: boolean,
): Promise<boolean> {
  for (;;) {
    const parameters = { tenant, origin: event.token, throwaway };
    const { transaction, row } = await takeTurn<{ origin: string; dropping: boolean }>(
      connection,
      TIMEOUT,
      "write/tenant",
      parameters,
    );
    try {
      if (row?.origin === event.token) {
        await send(transaction, tenant, firstWrites(tenant, event, throwaway));
        await transaction.commit();
        return true;
      }
    } finally {
      transaction.end();
    }
    if (!row?.dropping) return false;
    await finishDrop(connection, tenant, row.origin);
  }
}

export async function dropTenant(connection: Connection, tenant: string): Promise<boolean> {
  const { transaction, row } = await takeTurn<{ origin: string }>(connection, TIMEOUT, "write/begin-drop", { tenant });
  try {
    if (!row) return false;
    await transaction.commit();
  } finally {
    transaction.end();
  }
  await finishDrop(connection, tenant, row.origin);
  return true;
}

/** Deletes one portion of a tenant that is being dropped. False when nothing is left. */
async function dropPortion(connection: Connection, tenant: string, origin: string): Promise<boolean> {
  // The origin keeps a slow dropper off a new tenant of the same id.
  const { transaction, row } = await takeTurn(connection, TIMEOUT, "write/lock-dropping", { tenant, origin });
  try {
    if (!row) return false;
    const more = await deletePortion(transaction, tenant);
    if (!more) await transaction.each("write/end-drop", { tenant });
    await transaction.commit();
    return more;
  } finally {
    transaction.end();
  }
}

async function finishDrop(connection: Connection, tenant: string, origin: string, goOn = () => true): Promise<void> {
  while (goOn() && (await dropPortion(connection, tenant, origin)));
}

export async function finishAbandonedDrops(connection: Connection, goOn: () => boolean): Promise<void> {
  const rows = await rowsOf<{ tenant: string; origin: string }>(connection.within(TIMEOUT), "read/abandoned-drops");
  for (const { tenant, origin } of rows) await finishDrop(connection, tenant, origin, goOn);
}
