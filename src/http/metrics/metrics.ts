import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Engine } from "../../engine/index.js";
import type { Load } from "../load/load.js";
import type { RequestLine } from "../request-log.js";

const SECONDS = [0.00025, 0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60];

/** A subgraph behind the gateway can give any code at all, and a label must have few values. */
const CODES = [
  ...["UNAUTHENTICATED", "FORBIDDEN", "NOT_FOUND", "INVALID", "LIMIT_EXCEEDED", "BAD_REQUEST", "BAD_USER_INPUT"],
  ...["GRAPHQL_PARSE_FAILED", "GRAPHQL_VALIDATION_FAILED", "OPERATION_RESOLUTION_FAILURE", "REVISION_UNKNOWN"],
  ...["HISTORY_UNAVAILABLE", "UNAVAILABLE", "OUTCOME_UNKNOWN", "INTERNAL_SERVER_ERROR", "SUBGRAPH_FAILED", "OTHER"],
];

/** One for the process, since its monitors cannot be stopped. They start at the first scrape. */
let ofProcess: Registry | undefined;

export interface Watched {
  readonly engine: Engine;
  readonly load: Load;
  readonly isReady: () => boolean;
}

/** Totals over all tenants. No label holds a tenant's id, or anything else that a caller can choose. */
export class Metrics {
  readonly decisions = { allowed: 0, denied: 0 };
  private readonly errors = new Map(CODES.map((code) => [code, 0]));
  private readonly durations = new Histogram({
    name: "locum_request_duration_seconds",
    help: "Requests, from their headers to the end of their answers. Status 499 is a client that hung up.",
    labelNames: ["route", "status"],
    buckets: SECONDS,
    registers: [],
  });

  constructor(private readonly watched: Watched) {}

  noteRequest({ route = "none", status, errors = [] }: RequestLine, milliseconds: number | undefined): void {
    if (milliseconds !== undefined) this.durations.observe({ route, status }, milliseconds / 1000);
    for (const given of errors) {
      const code = this.errors.has(given) ? given : "OTHER";
      this.errors.set(code, (this.errors.get(code) ?? 0) + 1);
    }
  }

  /** In Prometheus's text format. All but the durations are plain numbers until now, so counting costs next to nothing. */
  async scrape(): Promise<string> {
    const { engine, load, isReady } = this.watched;
    const vitals = engine.vitals();
    if (!ofProcess) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
    const registry = Registry.merge([ofProcess]);
    registry.registerMetric(this.durations);
    const registers = [registry];

    const gauge = (name: string, help: string, value: number) => {
      new Gauge({ name: `locum_${name}`, help, registers }).set(value);
    };
    const counter = (name: string, help: string, value: number) => {
      new Counter({ name: `locum_${name}_total`, help, registers }).inc(value);
    };
    const counters = (name: string, help: string, label: string, values: Record<string, number>) => {
      const metric = new Counter({ name: `locum_${name}_total`, help, labelNames: [label], registers });
      for (const [kind, value] of Object.entries(values)) metric.inc({ [label]: kind }, value);
    };

    counters("decisions", "Checks, by any way of asking.", "result", this.decisions);
    counters("errors", "Requests with an error of this code.", "code", Object.fromEntries(this.errors));
    counters("shed", "Requests that were refused for lack of this.", "reason", load.shed);
    counters("writes", "Writes and dry runs.", "result", vitals.writes);
    counter("write_seconds", "Time that those writes took, their wait included.", vitals.writeSeconds);
    counter("tenant_loads", "Tenants that were taken into memory.", vitals.loads);
    counter("tenant_unloads", "Tenants that left memory, being idle.", vitals.unloads);
    gauge("ready", "1 while /readyz answers 200.", Number(isReady()));
    gauge("store_silence_seconds", "Time since the store last answered a poll.", vitals.silenceSeconds);
    gauge("tenants", "Tenants in memory.", vitals.tenants);
    gauge("tenants_unavailable", "Those of them that are stale or being reloaded.", vitals.unavailableTenants);
    gauge("grants", "Live grants in memory.", vitals.grants);
    gauge("queued_writes", "Writes waiting for a batch.", vitals.queuedWrites);
    gauge("queued_bytes", "Bytes of input in those writes.", vitals.queuedBytes);
    gauge("requests_in_flight", "Requests under way.", load.requests.total);
    gauge("requests_waiting", "Those of them that wait for their turn.", load.turns.waiting);
    gauge("body_bytes", "Bytes of large bodies in flight.", load.bodies.total + load.policies.total);
    gauge("unread_bytes", "Bytes of large answers that are still to be read.", load.answers.total);
    return registry.metrics();
  }
}
