import type { Socket } from "node:net";
import type { FastifyInstance, FastifyReply, FastifyRequest, onSendHookHandler } from "fastify";
import type { Engine } from "../../engine/index.js";
import { readAsking } from "../asker.js";
import type { ServerLimits } from "../limits.js";
import { asRejection, turnAway } from "../rejection.js";
import { evaluate, evaluateAll } from "./evaluation.js";
import { SUBJECT_TYPES } from "./mapping.js";
import { searchActions, searchResources, searchSubjects } from "./searches.js";

/** By their keys in the metadata. */
const ENDPOINTS = {
  access_evaluation_endpoint: { path: "/access/v1/evaluation", answer: evaluate },
  access_evaluations_endpoint: { path: "/access/v1/evaluations", answer: evaluateAll },
  search_subject_endpoint: { path: "/access/v1/search/subject", answer: searchSubjects },
  search_resource_endpoint: { path: "/access/v1/search/resource", answer: searchResources },
  search_action_endpoint: { path: "/access/v1/search/action", answer: searchActions },
};

const METADATA = "/.well-known/authzen-configuration";

export interface AuthzenOptions {
  readonly engine: Engine;
  readonly limits: ServerLimits;
  readonly publicUrl?: string | undefined;
  readonly subjectTypes?: readonly string[] | undefined;
}

/** The protocol's errors are a message alone, and it has no 415. */
function errorHandler(error: unknown, _request: FastifyRequest, reply: FastifyReply): void {
  const [told] = turnAway(reply, [asRejection(error)]);
  if (reply.statusCode === 415) reply.code(400);
  reply.type("text/plain; charset=utf-8").send(told?.message);
}

/** Any id comes back, though the log takes only a plain one. */
const onSend: onSendHookHandler = (request, reply, payload, done) => {
  const id = request.headers["x-request-id"];
  if (id === undefined || id === request.id) {
    done();
    return;
  }
  reply.header("x-request-id", id);
  // Before a body that is text, Node would write the headers in UTF-8 and not in the bytes that they came in.
  done(null, typeof payload === "string" ? Buffer.from(payload) : payload);
};

function addressOf({ localAddress = "", localPort = 0 }: Socket): string {
  const host = localAddress.replace(/^::ffff:/, "");
  return `http://${host.includes(":") ? `[${host}]` : host}:${localPort}`;
}

function metadataOf(base: string): object {
  const endpoints = Object.entries(ENDPOINTS).map(([key, { path }]) => [key, base + path] as const);
  return { policy_decision_point: base, ...Object.fromEntries(endpoints) };
}

export function serveAuthzen(app: FastifyInstance, options: AuthzenOptions): void {
  const subjectTypes = new Set((options.subjectTypes ?? SUBJECT_TYPES).map((type) => type.normalize("NFC")));
  for (const { path, answer } of Object.values(ENDPOINTS)) {
    app.all(path, { errorHandler, onSend }, async (request) => {
      const { asker, body } = await readAsking(request, options);
      return answer({ view: asker.view, limits: asker.limits, onBehalfOf: asker.onBehalfOf, subjectTypes }, body);
    });
  }

  // The path of a decision point's address goes after the well-known one. The Host header is never taken for it.
  const { publicUrl } = options;
  const places = [METADATA, METADATA + (publicUrl?.slice(new URL(publicUrl).origin.length) ?? "")];
  app.get(`${METADATA}*`, { config: { isPublic: true }, errorHandler, onSend }, (request, reply) => {
    if (places.includes(request.url.replace(/\?.*/s, "")))
      reply.send(metadataOf(publicUrl ?? addressOf(request.socket)));
    else reply.callNotFound();
  });
}
