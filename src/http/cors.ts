import type { FastifyReply, FastifyRequest } from "fastify";

const HEADER_NAMES = /^[\w.-]+(\s*,\s*[\w.-]+)*$/;

/**
 * Lets pages of these origins read answers, errors included. Credentials are never allowed, since Locum has no cookies.
 * So a page may send any header that it likes: it has only the rights of the token that it sends.
 */
export function allowOrigins(origins: readonly string[]) {
  const allowed = new Set(origins);
  return ({ method, headers }: FastifyRequest, reply: FastifyReply): "preflight" | undefined => {
    reply.header("vary", "Origin");
    if (headers.origin === undefined || !allowed.has(headers.origin)) return undefined;
    reply.header("access-control-allow-origin", headers.origin);
    if (method !== "OPTIONS" || headers["access-control-request-method"] === undefined) {
      reply.header("access-control-expose-headers", "x-request-id, retry-after, www-authenticate");
      return undefined;
    }
    const asked = headers["access-control-request-headers"] ?? "";
    reply.headers({
      vary: "Origin, Access-Control-Request-Headers",
      "access-control-allow-methods": "GET, POST",
      "access-control-allow-headers": HEADER_NAMES.test(asked) ? asked : "authorization, content-type",
      "access-control-max-age": "600",
    });
    return "preflight";
  };
}
