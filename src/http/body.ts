import { isUtf8 } from "node:buffer";
import type { FastifyRequest } from "fastify";
import type { OperationRequest } from "../graphql/index.js";
import { isObject } from "../model/index.js";
import type { ServerLimits } from "./limits.js";
import { Rejection } from "./rejection.js";

const badRequest = (message: string, status = 400) => new Rejection(status, "BAD_REQUEST", message);
const cutShort = () => badRequest("The body was cut short.");
const overLimit = (most: number) =>
  new Rejection(413, "LIMIT_EXCEEDED", `The body is over the limit of ${most} bytes.`);

export function tooLarge({ bodyBytes, policyBodyBytes }: ServerLimits): Rejection {
  return new Rejection(
    413,
    "LIMIT_EXCEEDED",
    `The body is over the limit of ${bodyBytes} bytes, or of ${policyBodyBytes} for an administrator's applyPolicy with its document in a variable.`,
  );
}

/**
 * Gives the body when the request's turn has come. Stops keeping bytes at the limit, or when the server has no room for
 * them. Node discards the rest, so that a client which is still sending gets the answer.
 */
function receive({ raw, pass }: FastifyRequest, most: number, overLimit: (most: number) => Rejection): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const faultAt = (bytes: number) => (bytes > most ? overLimit(most) : pass.expectBody(bytes));
    const known = raw.destroyed ? cutShort() : faultAt(Number(raw.headers["content-length"] ?? 0));
    if (known) throw known;
    const chunks: Buffer[] = [];
    let bytes = 0;
    const keep = (chunk: Buffer) => {
      chunks.push(chunk);
      const fault = faultAt((bytes += chunk.length));
      if (!fault) return;
      raw.off("data", keep).off("end", queue);
      chunks.length = 0;
      reject(fault);
    };
    const begin = () => {
      // Under overload, work for a client that has given up would only make the next one give up too.
      if (raw.socket.destroyed) reject(cutShort());
      else resolve((chunks.length === 1 && chunks.pop()) || Buffer.concat(chunks.splice(0)));
    };
    const queue = () => {
      pass.takeTurn(begin, reject);
    };
    raw.on("data", keep).on("end", queue);
    raw.on("error", () => {
      reject(cutShort());
    });
  });
}

function jsonOf(body: Buffer): unknown {
  if (!isUtf8(body)) throw badRequest("The body is not UTF-8.");
  const text = body.toString();
  try {
    return JSON.parse(text.startsWith("\uFEFF") ? text.slice(1) : text);
  } catch (error) {
    throw badRequest(`The body is not JSON: ${(error as Error).message}`);
  }
}

function operationOf(json: unknown): OperationRequest {
  if (!isObject(json)) throw badRequest('The body must be one object, such as {"query": "{ revision }"}.');
  const { query, variables = null, operationName = null } = json;
  if (typeof query !== "string") throw badRequest("The body needs `query`, as a string.");
  if (variables !== null && !isObject(variables)) throw badRequest("`variables` must be an object.");
  if (operationName !== null && typeof operationName !== "string")
    throw badRequest("`operationName` must be a string.");
  return { query, variables, operationName: operationName === "" ? null : operationName };
}

function requireJson({ raw: { headers } }: FastifyRequest): void {
  const { "content-type": type = "", "content-encoding": encoding = "identity" } = headers;
  if (!/^application\/json\s*(;|$)/i.test(type) || encoding !== "identity") {
    throw badRequest("Send the body as `Content-Type: application/json`, uncompressed.", 415);
  }
}

/** For a route that is not GraphQL. */
export async function readJson(request: FastifyRequest, most: number): Promise<unknown> {
  requireJson(request);
  return jsonOf(await receive(request, most, overLimit));
}

/** Read here and not by Fastify, because the limit depends on who signed in, and `__proto__` is an ordinary id. */
export async function readOperation(
  request: FastifyRequest,
  limits: ServerLimits,
  isAdministrator: () => boolean,
): Promise<{ operation: OperationRequest; bytes: number }> {
  requireJson(request);
  const isSmall = Number(request.headers["content-length"]) <= limits.bodyBytes;
  const most = !isSmall && isAdministrator() ? Math.max(limits.bodyBytes, limits.policyBodyBytes) : limits.bodyBytes;
  const body = await receive(request, most, () => tooLarge(limits));
  const operation = operationOf(jsonOf(body));
  if (operation.query.length > limits.bodyBytes) throw tooLarge(limits);
  return { operation, bytes: body.length };
}
