import type { FastifyReply } from "fastify";
import { bugsAmong, codeOf, codedError, formatError } from "../graphql/index.js";

const STATUS_OF_CODE = new Map([
  ["UNAUTHENTICATED", 401],
  ["FORBIDDEN", 403],
  ["NOT_FOUND", 404],
  ["INTERNAL_SERVER_ERROR", 500],
  ["UNAVAILABLE", 503],
]);

/** Turns a request away with a status that its code alone does not give. */
export class Rejection extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

/** Answers a request of which nothing was run, in GraphQL's form, so that a client needs one way to read errors. */
export function reject(reply: FastifyReply, causes: readonly unknown[]): FastifyReply {
  const errors = causes.map((cause) => (cause instanceof Rejection ? codedError(cause.code, cause.message) : cause));
  for (const err of bugsAmong(errors)) reply.log.error({ err }, "bug");
  const code = codeOf(errors[0]) ?? "INTERNAL_SERVER_ERROR";
  reply.request.facts.errors = [code];
  const [first] = causes;
  if (first instanceof Rejection) reply.code(first.status).headers(first.headers);
  else reply.code(STATUS_OF_CODE.get(code) ?? 400);
  if (code === "UNAUTHENTICATED") reply.header("www-authenticate", "Bearer");
  return reply.send({ errors: errors.map(formatError) });
}
