import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { FastifyReply, FastifyRequest } from "fastify";

/** What a request's line in the log says. No secret, URL, query text or variable is among it. */
export interface RequestFacts {
  tenant?: string;
  actor?: string | null;
  user?: string | null;
  actingFor?: string | null;
  key?: string | null;
  /** The names of the operation's root fields. */
  fields?: readonly string[];
  errors?: readonly string[];
}

/** The caller's own, so that one id can follow a request through several services, if it is a plain word. */
export function requestId({ headers }: IncomingMessage): string {
  const given = headers["x-request-id"];
  return typeof given === "string" && /^[\w.-]{1,64}$/.test(given) ? given : randomUUID();
}

export function logRequest(request: FastifyRequest, reply: FastifyReply): void {
  const { statusCode: status, elapsedTime } = reply;
  const { url: route, config } = request.routeOptions;
  const line = { method: request.method, route, status, ms: Math.round(elapsedTime * 10) / 10, ...request.facts };
  // Probes and static files would drown the rest.
  request.log[config.isPublic && status < 400 ? "debug" : "info"](line, "request");
}
