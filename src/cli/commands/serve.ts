import type { Command } from "commander";
import { CannotRun } from "../cannot-run.js";
import { readEntrySettings } from "../entry-settings.js";
import { addLimitOptions, readLimits } from "../limits.js";
import { refuseBusyPort } from "../port.js";
import type { Serving } from "../serving.js";
import * as settings from "../settings.js";

export interface ServeFlags extends settings.ServerFlags {
  host: string;
  policy?: string;
  memory?: true;
}

/** For every command that serves in production. */
export function addServeOptions(command: Command): Command {
  command
    .hook("preAction", () => {
      // Otherwise graphql-js looks for a second copy of itself at each test of a type. It reads this as it loads.
      process.env.NODE_ENV ??= "production";
    })
    .addOption(settings.portOption())
    .option("--host <host>", "the address to listen on", "127.0.0.1")
    .option("--policy <file>", "merge this policy into the default tenant first")
    .option("--memory", "keep everything in memory, and lose it on stopping");
  return addLimitOptions(settings.addServerOptions(command, "info"), true);
}

export function addServeCommand(program: Command): void {
  addServeOptions(program.command("serve").description("run Locum for production"))
    .addHelpText(
      "after",
      `
It needs either --memory or NEO4J_URI and NEO4J_PASSWORD (also NEO4J_USERNAME
and NEO4J_DATABASE), and never falls back. To sign in it needs
LOCUM_OPERATOR_KEY, or LOCUM_OIDC_ISSUER and LOCUM_OIDC_AUDIENCE, or both.
Optional: LOCUM_OIDC_USER_CLAIM, LOCUM_OIDC_TENANT_CLAIM, LOCUM_OIDC_CLIENT_ID,
LOCUM_OIDC_SCOPE, LOCUM_CORS_ORIGINS, LOCUM_PUBLIC_URL, LOCUM_NEO4J_BROWSER_URL,
LOCUM_METRICS_KEY and OTEL_EXPORTER_OTLP_ENDPOINT.

Example:
  export NEO4J_URI=bolt://127.0.0.1:7687 NEO4J_PASSWORD=...
  LOCUM_OPERATOR_KEY=... locum serve --policy policy.yaml`,
    )
    .action((flags: ServeFlags) => runServe(flags));
}

/** Checks the settings, then serves until it is stopped. */
export async function runServe(flags: ServeFlags, more: Pick<Serving, "serveApi" | "banner"> = {}): Promise<void> {
  const { host, port, logLevel, policy: file } = flags;
  const entry = await readEntrySettings(flags);
  // To Node, no host means every address.
  if (host === "") throw new CannotRun("--host is empty. Give an address, such as 127.0.0.1.");
  const neo4j = flags.memory ? undefined : settings.readNeo4j();
  const operatorKey = settings.readKey("LOCUM_OPERATOR_KEY");
  const missing = [
    ...(neo4j || flags.memory ? [] : ["NEO4J_URI is not set: set it, or give --memory to keep nothing."]),
    ...(operatorKey === undefined && !entry.oidc
      ? ["LOCUM_OPERATOR_KEY is not set, nor is LOCUM_OIDC_ISSUER, so nobody could sign in."]
      : []),
  ];
  if (missing.length > 0) throw new CannotRun(missing.join(" "));
  const limits = await readLimits(flags);
  const durations = await settings.readDurations(flags);
  const metricsKey = settings.readKey("LOCUM_METRICS_KEY");
  await refuseBusyPort(host, port);

  const { readPolicy } = await import("../policy-report.js");
  let policy = file === undefined ? undefined : await readPolicy(file);
  if (file !== undefined && !policy) {
    process.exitCode = 2;
    return;
  }
  const { applyAtStart, serveUntilStopped } = await import("../serving.js");
  await serveUntilStopped({
    ...{ host, port, operatorKey, entry, neo4j, limits, durations, metricsKey, logLevel },
    ...more,
    async prepare(tenant) {
      const applied = file === undefined || !policy || (await applyAtStart(tenant, file, policy));
      // A large file is not kept for as long as the server runs.
      policy = undefined;
      if (applied && operatorKey !== undefined) settings.warnOfWeakKey(operatorKey);
      return applied;
    },
  });
}
