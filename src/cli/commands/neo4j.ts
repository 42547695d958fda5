import { resolve } from "node:path";
import type { Command } from "commander";
import { RELEASES, USUAL_RELEASE, type ReleaseName } from "../local-neo4j/releases.js";
import { parsePort } from "../settings.js";

interface Flags {
  dir: string;
  port: number;
  httpPort: number;
  heap: string;
  release: ReleaseName;
}

export function addNeo4jCommand(program: Command): void {
  program
    .command("neo4j")
    .description("run Neo4j Community and its Browser on loopback, until stopped")
    .option("--dir <dir>", "where its data, logs and password are kept", ".locum/neo4j")
    .option("--port <port>", "the Bolt port; 0 picks a free one", parsePort, 7687)
    .option("--http-port <port>", "Browser's port; 0 picks a free one", parsePort, 7474)
    .option("--heap <size>", "the most that Java's heap may grow to", "4g")
    .option("--release <name>", `which Neo4j: ${Object.keys(RELEASES).join(" or ")}`, USUAL_RELEASE)
    .addHelpText(
      "after",
      `
It needs Java 17 or later (21 for 2026.08) and, to download Neo4j the first
time, Maven (mvn).
The user is neo4j. The password is NEO4J_PASSWORD, or else generated; it is
kept in the file "password" in the directory.`,
    )
    .action(runNeo4j);
}

async function runNeo4j(flags: Flags): Promise<void> {
  // Loaded here, so that other commands do not wait for the driver.
  const { mustEndCleanly, passwordFile, startLocalNeo4j } = await import("../local-neo4j/index.js");
  const given = process.env.NEO4J_PASSWORD;
  const local = await startLocalNeo4j({ ...flags, password: given, onProgress: console.error });

  const stop = () => void local.stop();
  process.on("SIGINT", stop).on("SIGTERM", stop);
  console.log(`Neo4j is ready at ${local.uri}`);
  console.log(`Its Browser is at ${local.browserUrl}`);
  console.log(
    `Sign in as ${local.username}, with the password in ${given ? "NEO4J_PASSWORD" : passwordFile(resolve(flags.dir))}`,
  );

  await local.exited;
  process.off("SIGINT", stop).off("SIGTERM", stop);
  await mustEndCleanly(local, flags.dir);
}
