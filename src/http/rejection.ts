import type { FastifyReply } from "fastify";
import type { GraphQLError, GraphQLFormattedError } from "graphql";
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
  readonly told: GraphQLError;

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
    this.told = codedError(code, message);
  }
}

/** Fastify's own complaints about a request, such as a malformed URL or content type. */
export function asRejection(error: unknown): unknown {
  const { code, statusCode = 500 } = error as { code?: unknown; statusCode?: number };
  if (typeof code !== "string" || !code.startsWith("FST_") || statusCode >= 500) return error;
  return new Rejection(statusCode, "BAD_REQUEST", "The request's URL or content type is malformed.");
}

/** Sets the status and headers for these causes, logs any bug, and gives what the caller may be told. */
export function turnAway(reply: FastifyReply, causes: readonly unknown[]): GraphQLFormattedError[] {
  const errors = causes.map((cause) => (cause instanceof Rejection ? cause.told : cause));
  for (const err of bugsAmong(errors)) reply.log.error({ err }, "bug");
  const code = codeOf(errors[0]) ?? "INTERNAL_SERVER_ERROR";
  reply.request.facts.errors = [code];
  const [first] = causes;
  if (first instanceof Rejection) reply.code(first.status).headers(first.headers);
  else reply.code(STATUS_OF_CODE.get(code) ?? 400);
  if (code === "UNAUTHENTICATED") reply.header("www-authenticate", "Bearer");
  return errors.map(formatError);
}

/** Answers a request of which nothing was run, in GraphQL's form, so that a client needs one way to read errors. */
export function reject(reply: FastifyReply, causes: readonly unknown[]): FastifyReply {
  return reply.send({ errors: turnAway(reply, causes) });
}
