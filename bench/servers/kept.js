// The large tenant takes minutes to store, so the database's folder remembers it for the next part or run.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startWorker } from "../harness/workers.js";

const fileOf = (settings) => join(settings["neo4j-dir"], `tenant-${settings.large.seed}-${settings.large.scale}`);

export const keepLarge = (settings, tenant) => writeFileSync(fileOf(settings), tenant);

export const keptLarge = (settings) =>
  existsSync(fileOf(settings)) ? readFileSync(fileOf(settings), "utf8") : undefined;

/** Through the library, which is quicker than HTTP. Without `hasPolicy`, it makes the tenant too. */
export async function storeWorkload(neo4j, tenant, size, { hasPolicy = false } = {}) {
  const worker = await startWorker("engines/storing.js", { neo4j, tenant, size, hasPolicy });
  await worker.stop();
}
