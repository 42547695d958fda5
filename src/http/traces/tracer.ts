import type { IncomingMessage } from "node:http";
import * as otel from "@opentelemetry/api";
import { setGlobalErrorHandler, W3CTraceContextPropagator } from "@opentelemetry/core";
import { OTLPTraceExporter } from "@opentelemetry/exporter-trace-otlp-proto";
import { defaultResource, detectResources, envDetector, resourceFromAttributes } from "@opentelemetry/resources";
import { BasicTracerProvider, BatchSpanProcessor } from "@opentelemetry/sdk-trace-base";
import type { Logger } from "../../engine/index.js";
import { codeOf } from "../../graphql/index.js";
import type { RequestLine } from "../request-log.js";

// Only types may be imported from here, except by the command that has found a collector in its settings.

const PROPAGATOR = new W3CTraceContextPropagator();
/** Milliseconds between two complaints about the collector. */
const QUIET = 60_000;
const TO_SEND = 2_000;
const FAILED = { code: otel.SpanStatusCode.ERROR };

/** The spans of one request. They hold no user's id, URL, query text or variable. */
export class Trace {
  private readonly context: otel.Context;
  private readonly decisions = { allowed: 0, denied: 0 };

  constructor(
    private readonly tracer: otel.Tracer,
    private readonly span: otel.Span,
  ) {
    this.context = otel.trace.setSpan(otel.ROOT_CONTEXT, span);
  }

  get id(): string {
    return this.span.spanContext().traceId;
  }

  get isSampled(): boolean {
    return this.span.isRecording();
  }

  /** A span for each would cost more than the check does. */
  noteDecision(allowed: boolean): void {
    this.decisions[allowed ? "allowed" : "denied"]++;
  }

  /** Does work in a span of its own. */
  step<T>(name: string, work: () => Promise<T>): Promise<T> {
    return within(this.tracer.startSpan(name, {}, this.context), work);
  }

  /** The same for a call of another service, which is to be sent these headers: names and values in turn. */
  call<T>(name: string, work: (headers: readonly string[]) => Promise<T>): Promise<T> {
    const span = this.tracer.startSpan(name, { kind: otel.SpanKind.CLIENT }, this.context);
    const headers: Record<string, string> = {};
    PROPAGATOR.inject(otel.trace.setSpan(this.context, span), headers, otel.defaultTextMapSetter);
    return within(span, () => work(Object.entries(headers).flat()));
  }

  end({ requestId, method, route, status, tenant, fields, errors }: RequestLine): void {
    const { span, decisions } = this;
    span.updateName(route === undefined ? method : `${method} ${route}`).setAttributes({
      "http.request.method": method,
      "http.route": route,
      "http.response.status_code": status,
      "locum.request_id": requestId,
      "locum.tenant": tenant,
      "locum.fields": fields?.slice(),
      "locum.errors": errors?.slice(),
      "locum.allowed": decisions.allowed,
      "locum.denied": decisions.denied,
    });
    if (status >= 500 || errors?.includes("INTERNAL_SERVER_ERROR")) span.setStatus(FAILED);
    span.end();
  }
}

async function within<T>(span: otel.Span, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    span.setStatus(FAILED).setAttribute("error.type", codeOf(error) ?? "INTERNAL_SERVER_ERROR");
    throw error;
  } finally {
    span.end();
  }
}

/** Sends spans by OTLP over HTTP, in batches, as the OTEL_ variables say. What the collector cannot take is dropped. */
export class Tracer {
  private readonly provider: BasicTracerProvider;
  private readonly tracer: otel.Tracer;
  private complainedAt = -Infinity;

  constructor(private readonly log: Logger) {
    setGlobalErrorHandler(this.complain);
    // The environment is the only detector: the others call the metadata services of clouds.
    const resource = defaultResource()
      .merge(resourceFromAttributes({ "service.name": "locum" }))
      .merge(detectResources({ detectors: [envDetector] }));
    // The default of ten seconds is what a collector that is down would add to each stop.
    const { OTEL_EXPORTER_OTLP_TRACES_TIMEOUT: own, OTEL_EXPORTER_OTLP_TIMEOUT: general } = process.env;
    const timeoutMillis = (own ?? general) ? undefined : TO_SEND;
    this.provider = new BasicTracerProvider({
      resource,
      spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter({ timeoutMillis }))],
    });
    this.tracer = this.provider.getTracer("locum");
  }

  begin({ headers }: IncomingMessage): Trace {
    const parent = PROPAGATOR.extract(otel.ROOT_CONTEXT, headers, otel.defaultTextMapGetter);
    return new Trace(this.tracer, this.tracer.startSpan("request", { kind: otel.SpanKind.SERVER }, parent));
  }

  /** Sends what is left. */
  close(): Promise<void> {
    return this.provider.shutdown().catch(this.complain);
  }

  private readonly complain = (error: unknown): void => {
    if (performance.now() - this.complainedAt < QUIET) return;
    this.complainedAt = performance.now();
    this.log.warn({ cause: error instanceof Error ? error.message : undefined }, "Sending traces failed.");
  };
}
