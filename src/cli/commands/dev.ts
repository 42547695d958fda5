import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { CannotRun } from "../cannot-run.js";
import { readEntrySettings } from "../entry-settings.js";
import { addLimitOptions, readLimits } from "../limits.js";
import type { LocalNeo4j } from "../local-neo4j/index.js";
import { portFault, refuseBusyPort } from "../port.js";
import * as settings from "../settings.js";
import { tell } from "../terminal.js";

const HOST = "127.0.0.1";
const HOME = ".locum";
const NEO4J_DIR = join(HOME, "neo4j");

export function addDevCommand(program: Command): void {
  const command = program
    .command("dev")
    .description("try Locum out on loopback, with an example company")
    .addOption(settings.portOption())
    .addHelpText(
      "after",
      `
It runs on NEO4J_URI if that is set; else on a local Neo4j in ${HOME}/, which
needs Java 17 and Maven; else in memory. The operator key is LOCUM_OPERATOR_KEY,
or is generated and kept in ${HOME}/. The example goes only into an empty tenant.

Example:
  locum dev --port 4100`,
    )
    .action(runDev);
  addLimitOptions(settings.addServerOptions(command, "warn"), true);
}

async function runDev(flags: settings.ServerFlags): Promise<void> {
  const { port, logLevel } = flags;
  const entry = await readEntrySettings(flags);
  const given = settings.readNeo4j();
  const limits = await readLimits(flags);
  const durations = await settings.readDurations(flags);
  const metricsKey = settings.readKey("LOCUM_METRICS_KEY");
  await refuseBusyPort(HOST, port);
  const operatorKey = settings.readKey("LOCUM_OPERATOR_KEY") ?? keptKey();

  const { local, whyNot } = given ? {} : await startLocal();
  const store = given
    ? [`  Neo4j          ${given.uri}`]
    : local
      ? [
          `  Neo4j          ${local.uri}, with its data in ${resolve(NEO4J_DIR)}`,
          `  Neo4j Browser  ${local.browserUrl}`,
          `  Its sign-in    user ${local.username}, password ${local.password}`,
        ]
      : [
          "",
          "  RUNNING IN MEMORY: nothing is kept when Locum stops.",
          `  ${whyNot ?? ""}`,
          "  To keep your data, install Java 17 and Maven and start again, or set",
          "  NEO4J_URI and NEO4J_PASSWORD to a Neo4j of your own.",
        ];
  try {
    const { serveUntilStopped } = await import("../serving.js");
    const { fillWithExample } = await import("../example.js");
    await serveUntilStopped({
      ...{ host: HOST, port, operatorKey, limits, durations, metricsKey, logLevel },
      entry: { ...entry, isTryOut: true, neo4jBrowser: entry.neo4jBrowser ?? local?.browserUrl },
      neo4j: given ?? (local && { uri: local.uri, username: local.username, password: local.password }),
      until: local?.exited,
      prepare: fillWithExample,
      banner: (url) => [
        "",
        `  Console        ${url}/#key=${encodeURIComponent(operatorKey)}`,
        `  Explorer       ${new URL("/explorer", url).href}#key=${encodeURIComponent(operatorKey)}`,
        `  GraphQL        ${new URL("/graphql", url).href}`,
        `  Operator key   ${operatorKey}`,
        ...store,
        "",
        "Press Ctrl-C to stop.",
      ],
    });
  } finally {
    if (local) await stopLocal(local);
  }
}

/** The same key at every start, so that open tabs and scripts go on working. */
function keptKey(): string {
  const file = join(HOME, "operator-key");
  try {
    const kept = existsSync(file) ? readFileSync(file, "utf8").trim() : "";
    if (kept !== "") return kept;
    const key = randomBytes(24).toString("hex");
    mkdirSync(HOME, { recursive: true, mode: 0o700 });
    writeFileSync(file, `${key}\n`, { mode: 0o600 });
    return key;
  } catch (error) {
    throw new CannotRun(`Cannot keep an operator key in ${resolve(file)}: ${(error as Error).message}.`);
  }
}

async function startLocal(): Promise<{ local?: LocalNeo4j; whyNot?: string }> {
  const { holdsData, Neo4jUnavailable, startLocalNeo4j } = await import("../local-neo4j/index.js");
  const usualOrAny = async (port: number) => ((await portFault(HOST, port)) === undefined ? port : 0);
  try {
    const local = await startLocalNeo4j({
      dir: NEO4J_DIR,
      port: await usualOrAny(7687),
      httpPort: await usualOrAny(7474),
      heap: "4g",
      password: process.env.NEO4J_PASSWORD,
      onProgress: tell,
    });
    return { local };
  } catch (error) {
    if (!(error instanceof Neo4jUnavailable)) throw error;
    if (!holdsData(NEO4J_DIR)) return { whyNot: error.message };
    // An empty Locum in its place would look as if the data were lost.
    throw new CannotRun(
      `${error.message} Locum will not run in memory instead, since ${resolve(NEO4J_DIR)} holds data.`,
    );
  }
}

async function stopLocal(local: LocalNeo4j): Promise<void> {
  const { mustEndCleanly } = await import("../local-neo4j/index.js");
  await local.stop();
  await mustEndCleanly(local, NEO4J_DIR);
}
