import type { Logger } from "../engine/index.js";
import type { Tracer } from "../http/traces/tracer.js";

type Environment = Readonly<Record<string, string | undefined>>;

/**
 * Whether the standard variables ask for traces, or why they cannot be had. A platform may set them for every program
 * that it runs, so what Locum cannot do is no reason not to start.
 */
export function tracesAskedFor(env: Environment): boolean | { fault: string } {
  const read = (...names: string[]) => names.map((name) => env[`OTEL_${name}`]?.trim()).find(Boolean);
  const exporters = read("TRACES_EXPORTER")
    ?.toLowerCase()
    .split(/\s*,\s*/);
  const endpoint = read("EXPORTER_OTLP_TRACES_ENDPOINT", "EXPORTER_OTLP_ENDPOINT");
  if (read("SDK_DISABLED")?.toLowerCase() === "true" || exporters?.includes("none")) return false;
  if (!exporters && endpoint === undefined) return false;
  if (exporters?.includes("otlp") === false) return { fault: "OTEL_TRACES_EXPORTER must be otlp." };
  if ((read("EXPORTER_OTLP_TRACES_PROTOCOL", "EXPORTER_OTLP_PROTOCOL") ?? "http/protobuf") !== "http/protobuf") {
    return { fault: "OTEL_EXPORTER_OTLP_PROTOCOL must be http/protobuf." };
  }
  // The exporter would fall back to another address.
  if (endpoint !== undefined && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) {
    return { fault: "OTEL_EXPORTER_OTLP_ENDPOINT must be an address like http://collector:4318." };
  }
  return true;
}

/** The SDK is loaded only if it is needed. */
export async function openTracer(log: Logger): Promise<Tracer | undefined> {
  const asked = tracesAskedFor(process.env);
  if (typeof asked === "object") log.warn({}, `No traces are sent: ${asked.fault}`);
  return asked === true ? new (await import("../http/traces/tracer.js")).Tracer(log) : undefined;
}
