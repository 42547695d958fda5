import type { IncomingMessage } from "node:http";
import type { OperationRequest } from "../graphql/index.js";
import { isObject } from "../model/index.js";
import type { ServerLimits } from "./limits.js";
import { Rejection } from "./rejection.js";

const badRequest = (message: string, status = 400) => new Rejection(status, "BAD_REQUEST", message);

export function tooLarge({ bodyBytes, policyBodyBytes }: ServerLimits): Rejection {
  return new Rejection(
    413,
    "LIMIT_EXCEEDED",
    `The body is over the limit of ${bodyBytes} bytes, or of ${policyBodyBytes} for an administrator's applyPolicy with its document in a variable.`,
  );
}

/** Stops keeping bytes at the limit. Node discards the rest, so that a client which is still sending gets the answer. */
function receive(request: IncomingMessage, most: number, overLimit: () => Rejection): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const cutShort = () => {
      reject(badRequest("The body was cut short."));
    };
    if (request.destroyed) cutShort();
    const chunks: Buffer[] = [];
    let bytes = 0;
    const keep = (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= most) chunks.push(chunk);
      else {
        request.off("data", keep);
        chunks.length = 0;
        reject(overLimit());
      }
    };
    request.on("data", keep).once("error", cutShort);
    request.once("end", () => {
      resolve(Buffer.concat(chunks.splice(0)));
    });
  });
}

function jsonOf(body: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(body));
  } catch (error) {
    throw badRequest(
      error instanceof SyntaxError ? `The body is not JSON: ${error.message}` : "The body is not UTF-8.",
    );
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

function requireJson({ headers }: IncomingMessage): void {
  const { "content-type": type = "", "content-encoding": encoding = "identity" } = headers;
  if (!/^application\/json\s*(;|$)/i.test(type) || encoding !== "identity") {
    throw badRequest("Send the body as `Content-Type: application/json`, uncompressed.", 415);
  }
}

/** For a route that is not GraphQL. */
export async function readJson(request: IncomingMessage, most: number): Promise<unknown> {
  requireJson(request);
  const overLimit = () => new Rejection(413, "LIMIT_EXCEEDED", `The body is over the limit of ${most} bytes.`);
  if (Number(request.headers["content-length"]) > most) throw overLimit();
  return jsonOf(await receive(request, most, overLimit));
}

/** Read here and not by Fastify, because the limit depends on who signed in, and `__proto__` is an ordinary id. */
export async function readOperation(
  request: IncomingMessage,
  limits: ServerLimits,
  isAdministrator: () => boolean,
): Promise<{ operation: OperationRequest; bytes: number }> {
  requireJson(request);
  const most = isAdministrator() ? Math.max(limits.bodyBytes, limits.policyBodyBytes) : limits.bodyBytes;
  if (Number(request.headers["content-length"]) > most) throw tooLarge(limits);
  const body = await receive(request, most, () => tooLarge(limits));
  const operation = operationOf(jsonOf(body));
  if (operation.query.length > limits.bodyBytes) throw tooLarge(limits);
  return { operation, bytes: body.length };
}
