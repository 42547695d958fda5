import type { FastifyBaseLogger, FastifyReply, FastifyRequest } from "fastify";
import { witnessed, type Tenant } from "../engine/index.js";
import type { Metrics } from "./metrics/metrics.js";
import type { RequestFacts, RequestLine } from "./request-log.js";
import { whenOver } from "./response-end.js";
import type { SignedIn } from "./sign-in.js";
import { traced } from "./traces/traced-tenant.js";
import type { Trace, Tracer } from "./traces/tracer.js";

declare module "fastify" {
  interface FastifyRequest {
    facts: RequestFacts;
    trace: Trace | undefined;
  }
}

/** What nginx calls a request whose client hung up. */
const HUNG_UP = 499;

/** Tells the log, the metrics and the traces of each request. */
export class Observer {
  private readonly counted = new WeakMap<Tenant, Tenant>();

  constructor(
    private readonly log: FastifyBaseLogger,
    private readonly metrics: Metrics,
    private readonly tracer: Tracer | undefined,
  ) {}

  /** Probes and static files, which are public, would drown the rest. */
  follow(request: FastifyRequest, { raw: response }: FastifyReply, route: string | undefined, isPublic: boolean): void {
    const began = performance.now();
    const trace = (request.trace = isPublic ? undefined : this.tracer?.begin(request.raw));
    request.facts = {};
    whenOver(response, () => {
      const elapsed = performance.now() - began;
      const { tenant, caller } = (request.signedIn as SignedIn | undefined) ?? {};
      // How long a client listened to a stream says nothing of the server.
      const isStream = response.chunkedEncoding;
      const line: RequestLine = {
        requestId: request.id,
        traceId: trace?.id,
        method: request.method,
        route,
        status: response.headersSent ? response.statusCode : HUNG_UP,
        ms: Math.round(elapsed * 10) / 10,
        tenant: tenant?.id,
        actor: caller?.actor,
        user: caller?.user,
        actingFor: caller?.actingFor,
        key: caller?.key,
        fields: request.facts.fields,
        errors: request.facts.errors,
      };
      this.log[isPublic && line.status < 400 ? "debug" : "info"](line, "request");
      this.metrics.noteRequest(line, isStream ? undefined : elapsed);
      trace?.end(line);
    });
  }

  /** The tenant as a request is to use it. */
  watch(tenant: Tenant, trace: Trace | undefined): Tenant {
    let counted = this.counted.get(tenant);
    if (!counted) {
      const { decisions } = this.metrics;
      counted = witnessed(tenant, ({ allowed }) => {
        decisions[allowed ? "allowed" : "denied"]++;
      });
      this.counted.set(tenant, counted);
    }
    if (!trace?.isSampled) return counted;
    return witnessed(traced(counted, trace), ({ allowed }) => {
      trace.noteDecision(allowed);
    });
  }
}
