import { destination, pino, type Logger } from "pino";
import {
  applyDocument,
  DEFAULT_TENANT,
  openEngine,
  OPERATOR,
  type Engine,
  type Neo4jSettings,
  type Tenant,
} from "../engine/index.js";
import { startServer, type ServeApi } from "../http/index.js";
import { faultsOf, type PolicyFile } from "../policy/index.js";
import type { EntrySettings } from "./entry-settings.js";
import type { LimitSettings } from "./limits.js";
import { tellFaults, tellWarnings } from "./policy-report.js";
import { print, withProgress } from "./terminal.js";

export interface Serving {
  readonly host: string;
  readonly port: number;
  readonly operatorKey: string | undefined;
  readonly entry: EntrySettings;
  /** Takes the place of the route /graphql. */
  readonly serveApi?: ServeApi;
  readonly neo4j: Neo4jSettings | undefined;
  readonly limits: LimitSettings;
  readonly maxStaleness: number | undefined;
  readonly logLevel: string;
  /** Runs before any request is taken. If it says false, nothing is served. */
  prepare(tenant: Tenant): Promise<boolean>;
  /** Follows the line that says where Locum is. */
  banner?(url: string): string[];
  /** Stops the server as a signal does. */
  readonly until?: Promise<unknown>;
}

/** Serves until SIGINT or SIGTERM, then finishes what it has begun. */
export async function serveUntilStopped(serving: Serving): Promise<void> {
  const { neo4j, limits, maxStaleness } = serving;
  const log = pino({ level: serving.logLevel }, destination({ fd: 2, sync: true }));
  const engine = await withProgress(neo4j ? `Connecting to Neo4j at ${neo4j.uri}` : "Starting", () =>
    openEngine({ neo4j, limits: limits.engine, maxStaleness, log }),
  );
  try {
    const tenant = await withProgress("Loading the default tenant", () => engine.tenant(DEFAULT_TENANT));
    if (await serving.prepare(tenant)) await listen(engine, log, serving);
    else process.exitCode = 2;
  } finally {
    await engine.close();
  }
}

async function listen(engine: Engine, log: Logger, serving: Serving): Promise<void> {
  const { host, port, operatorKey, entry, serveApi, limits, until } = serving;
  const server = await startServer({ engine, host, port, operatorKey, ...entry, serveApi, limits: limits.server, log });
  const stopped = stopSignal();
  print([`Locum is ready at ${server.url}`, ...(serving.banner?.(server.url) ?? [])]);
  await Promise.race([stopped, ...(until ? [until] : [])]);
  await server.close();
}

/** One Ctrl-C can arrive twice, from the terminal and from npm, so only a later signal ends the process at once. */
const ECHO = 1_000;

function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      resolve();
      setTimeout(() => process.off("SIGINT", stop).off("SIGTERM", stop), ECHO).unref();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
}

/** False if it is refused, and its faults have then been told. */
export async function applyAtStart(tenant: Tenant, file: string, policy: PolicyFile): Promise<boolean> {
  const { refusals, warnings } = await withProgress(`Applying ${file}`, () =>
    applyDocument(tenant, OPERATOR, policy.document, { mode: "MERGE", dryRun: policy.duplicates.length > 0 }),
  );
  const faults = faultsOf(policy, refusals);
  if (faults.length > 0) tellFaults(faults);
  else tellWarnings(file, warnings);
  return faults.length === 0;
}
