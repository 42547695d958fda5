import type { FastifyInstance } from "fastify";
import { Registry } from "prom-client";
import { LocumError } from "../../engine/index.js";
import { matcherOf, secretOf } from "../sign-in.js";
import type { Metrics } from "./metrics.js";

/**
 * Totals tell of all tenants together, so no tenant's key reads them. The usual sign-in is passed by, since it needs
 * Neo4j and can be shed, and metrics matter most when something is wrong.
 */
export function serveMetrics(app: FastifyInstance, metrics: Metrics, keys: readonly (string | undefined)[]): void {
  const matchers = keys.map(matcherOf);
  app.get("/metrics", { config: { isPublic: true } }, (request, reply) => {
    const secret = secretOf(request.raw);
    if (!matchers.some((matches) => matches(secret))) {
      throw new LocumError("UNAUTHENTICATED", "Metrics are read with LOCUM_METRICS_KEY or the operator key.");
    }
    reply.type(Registry.PROMETHEUS_CONTENT_TYPE);
    return metrics.scrape();
  });
}
