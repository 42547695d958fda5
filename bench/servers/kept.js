// The large tenant takes minutes to store, so the database's folder remembers it for the next part or run.
import { randomUUID } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { progress } from "../harness/report.js";
import { startWorker } from "../harness/workers.js";

const fileOf = (settings) => join(settings["neo4j-dir"], `tenant-${settings.large.seed}-${settings.large.scale}.json`);

/** It has the large policy, and its chains too if `hasChains`. */
export const keepLarge = (settings, kept) => writeFileSync(fileOf(settings), JSON.stringify(kept));

/** The id of a tenant with the whole large workload. What is not kept is stored now. */
export async function largeTenant(neo4j, settings) {
  const kept = existsSync(fileOf(settings)) ? JSON.parse(readFileSync(fileOf(settings), "utf8")) : undefined;
  if (kept?.hasChains) return kept.id;
  progress(`Storing the large tenant${kept ? "'s chains" : ""}`);
  const id = kept?.id ?? `bench-${randomUUID()}`;
  const worker = await startWorker("engines/storing.js", {
    neo4j,
    tenant: id,
    size: settings.large,
    hasPolicy: !!kept,
  });
  await worker.stop();
  keepLarge(settings, { id, hasChains: true });
  return id;
}
