import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { missingTools, passwordFile } from "../../dist/cli/local-neo4j/index.js";
import { openLocum } from "../../dist/index.js";
import { start } from "../harness/processes.js";
import { progress } from "../harness/report.js";
import { generate } from "../workload/generate.js";
import { lendChains, policyOf } from "../workload/tenant.js";
import { announced, untilReady } from "./listening.js";
import { LOCUM } from "./locum.js";

/** `locum neo4j` gives up the optimising compiler and the parallel collector to boot sooner. A production one has both. */
const JAVA_OPTIONS = "-XX:TieredStopAtLevel=4 -XX:-UseSerialGC -XX:+UseG1GC";

async function storeTinyTenant(neo4j) {
  const workload = generate({ seed: 1, scale: 0.01 });
  const locum = await openLocum({ neo4j, tenant: `bench-${randomUUID()}`, policy: policyOf(workload) });
  await lendChains(locum, workload).finally(locum.close);
}

/** The benchmark's own, by `locum neo4j`. Undefined, with a note, if this machine cannot run one. */
export async function startNeo4j(settings, report) {
  const missing = missingTools();
  if (missing) return report.note(`Skipped. ${missing}`);
  progress("Starting Neo4j");
  const dir = join(settings["neo4j-dir"], "neo4j");
  const args = [
    LOCUM,
    "neo4j",
    "--dir",
    dir,
    "--port",
    "0",
    "--http-port",
    "0",
    "--heap",
    settings.quick ? "1g" : "6g",
  ];
  const env = { ...process.env, NEO4J_PASSWORD: undefined, ...(!settings.quick && { _JAVA_OPTIONS: JAVA_OPTIONS }) };
  const child = start(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"], env, patience: 120 });
  const uri = await announced("Neo4j", child);
  const neo4j = { uri, username: "neo4j", password: readFileSync(passwordFile(dir), "utf8").trim() };
  // Neither the migrations nor Neo4j's first planning, which can outlast a statement's timeout, is to be measured.
  await untilReady("Neo4j", child, () => storeTinyTenant(neo4j));
  return neo4j;
}
