import type { Command } from "commander";
import { CannotRun } from "../cannot-run.js";
import { addLimitOptions, readLimits } from "../limits.js";
import { refuseBusyPort } from "../port.js";
import * as settings from "../settings.js";

interface Flags extends settings.ServerFlags {
  host: string;
  policy?: string;
  memory?: true;
}

export function addServeCommand(program: Command): void {
  const command = program
    .command("serve")
    .description("run Locum for production")
    .addOption(settings.portOption())
    .option("--host <host>", "the address to listen on", "127.0.0.1")
    .option("--policy <file>", "merge this policy into the default tenant first")
    .option("--memory", "keep everything in memory, and lose it on stopping")
    .addHelpText(
      "after",
      `
It needs LOCUM_OPERATOR_KEY, and either --memory or NEO4J_URI and
NEO4J_PASSWORD (also NEO4J_USERNAME and NEO4J_DATABASE). It never falls back.

Example:
  export NEO4J_URI=bolt://127.0.0.1:7687 NEO4J_PASSWORD=...
  LOCUM_OPERATOR_KEY=... locum serve --policy policy.yaml`,
    )
    .action(runServe);
  addLimitOptions(settings.addServerOptions(command, "info"), true);
}

async function runServe(flags: Flags): Promise<void> {
  const { host, port, logLevel, policy: file } = flags;
  settings.refuseUnsupportedSettings();
  // To Node, no host means every address.
  if (host === "") throw new CannotRun("--host is empty. Give an address, such as 127.0.0.1.");
  const neo4j = flags.memory ? undefined : settings.readNeo4j();
  const operatorKey = settings.readKey("LOCUM_OPERATOR_KEY");
  const missing = [
    ...(neo4j || flags.memory ? [] : ["NEO4J_URI is not set: set it, or give --memory to keep nothing."]),
    ...(operatorKey === undefined ? ["LOCUM_OPERATOR_KEY is not set, so nobody could sign in."] : []),
  ];
  if (missing.length > 0 || operatorKey === undefined) throw new CannotRun(missing.join(" "));
  const limits = await readLimits(flags);
  const maxStaleness = await settings.readStaleness(flags);
  await refuseBusyPort(host, port);

  const { readPolicy } = await import("../policy-report.js");
  let policy = file === undefined ? undefined : await readPolicy(file);
  if (file !== undefined && !policy) {
    process.exitCode = 2;
    return;
  }
  const { applyAtStart, serveUntilStopped } = await import("../serving.js");
  await serveUntilStopped({
    ...{ host, port, operatorKey, neo4j, limits, maxStaleness, logLevel },
    async prepare(tenant) {
      const applied = file === undefined || !policy || (await applyAtStart(tenant, file, policy));
      // A large file is not kept for as long as the server runs.
      policy = undefined;
      if (applied) settings.warnOfWeakKey(operatorKey);
      return applied;
    },
  });
}
