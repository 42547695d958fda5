import type { Logger } from "pino";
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
import { keepHeapTight } from "./heap.js";
import type { LimitSettings } from "./limits.js";
import { openLog } from "./log.js";
import { tellFaults, tellWarnings } from "./policy-report.js";
import type { Durations } from "./settings.js";
import { drain, stopSignal } from "./stopping.js";
import { print, withProgress } from "./terminal.js";
import { openTracer } from "./traces.js";

export interface Serving {
  readonly host: string;
  readonly port: number;
  readonly operatorKey: string | undefined;
  readonly metricsKey: string | undefined;
  readonly entry: EntrySettings;
  /** Takes the place of the route /graphql. */
  readonly serveApi?: ServeApi;
  readonly neo4j: Neo4jSettings | undefined;
  readonly limits: LimitSettings;
  readonly durations: Durations;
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
  const { neo4j, limits } = serving;
  const { maxStaleness, maxTenantIdle, retention } = serving.durations;
  const log = openLog(serving.logLevel);
  keepHeapTight();
  const engine = await withProgress(neo4j ? `Connecting to Neo4j at ${neo4j.uri}` : "Starting", () =>
    openEngine({ neo4j, limits: limits.engine, maxStaleness, maxTenantIdle, retention, log }),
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
  const { host, port, operatorKey, metricsKey, entry, serveApi, limits, until } = serving;
  const tracer = await openTracer(log);
  const server = await startServer({
    ...{ engine, host, port, operatorKey, metricsKey, serveApi, tracer, log },
    ...entry,
    limits: limits.server,
  });
  const stopped = stopSignal();
  print([`Locum is ready at ${server.url}`, ...(serving.banner?.(server.url) ?? [])]);
  const cause = await Promise.race([stopped, ...(until ? [until] : [])]);
  // The delay is for a load balancer, and whoever presses Ctrl-C has none.
  const { delay, timeout } = serving.durations.draining;
  await drain({ server, engine, tracer, log }, { delay: cause === "SIGTERM" ? delay : 0, timeout });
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
