import { once } from "node:events";
import type { AddressInfo } from "node:net";
import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from "fastify";
import { LocumError, type Engine } from "../engine/index.js";
import { withDefaults } from "../graphql/index.js";
import { startApollo } from "./apollo.js";
import { serveExplorer } from "./explorer.js";
import { serveGraphql } from "./graphql-route.js";
import { SERVER_LIMITS, type ServerLimits } from "./limits.js";
import { reject, Rejection } from "./rejection.js";
import { logRequest, requestId, type RequestFacts } from "./request-log.js";
import { signInWith, type SignedIn } from "./sign-in.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** Every other route needs a sign-in, so that a new one is closed until it is opened. */
    isPublic?: boolean;
  }
  interface FastifyRequest {
    facts: RequestFacts;
    /** Absent on a public route. */
    signedIn: SignedIn;
  }
}

export interface ServerOptions {
  readonly engine: Engine;
  readonly host: string;
  /** 0 takes any that is free. */
  readonly port: number;
  readonly operatorKey?: string;
  readonly limits?: Partial<ServerLimits>;
  /** A pino logger. */
  readonly log: FastifyBaseLogger;
}

export interface Server {
  /** With no path and no final slash. */
  readonly url: string;
  /** Stops listening, and lets the requests in flight finish. It leaves the engine open. */
  close(): Promise<void>;
}

const MS_TO_RECEIVE = 120_000;
const MS_TO_FINISH = 30_000;

/** Fastify's own complaints about a request, such as a malformed URL or content type. */
function asRejection(error: unknown): unknown {
  const { code, statusCode = 500 } = error as { code?: unknown; statusCode?: number };
  if (typeof code !== "string" || !code.startsWith("FST_") || statusCode >= 500) return error;
  return new Rejection(statusCode, "BAD_REQUEST", "The request's URL or content type is malformed.");
}

function serveProbes(app: FastifyInstance, isReady: () => boolean): void {
  const open = { config: { isPublic: true } };
  app.get("/healthz", open, () => ({ status: "ok" }));
  app.get("/readyz", open, (_request, reply) =>
    isReady() ? reply.send({ status: "ok" }) : reply.code(503).send({ status: "unavailable" }),
  );
}

async function listen(app: FastifyInstance, host: string, port: number): Promise<string> {
  const name = host.includes(":") ? `[${host}]` : host;
  await app.ready();
  try {
    // Node's own listen, because Fastify's announces itself in the log.
    await once(app.server.listen({ host, port }), "listening");
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const why = code === "EADDRINUSE" ? "the port is in use. Stop what has it, or choose another" : message;
    throw new LocumError("UNAVAILABLE", `Cannot listen on ${name}:${port}: ${why}.`, { cause });
  }
  return `http://${name}:${(app.server.address() as AddressInfo).port}`;
}

export async function startServer({
  engine,
  host,
  port,
  operatorKey,
  log,
  ...options
}: ServerOptions): Promise<Server> {
  const limits = withDefaults(SERVER_LIMITS, options.limits);
  const signIn = signInWith(engine, operatorKey);
  const apollo = await startApollo(log);
  let stopping: Promise<void> | undefined;

  const app = Fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: "requestId" }),
    genReqId: requestId,
    requestTimeout: MS_TO_RECEIVE,
    return503OnClosing: false,
    frameworkErrors: (error, request, reply) => {
      request.facts = {};
      reject(reply, [asRejection(error)]);
    },
  });
  app.decorateRequest("facts").decorateRequest("signedIn");
  // Each route reads its own body.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", (_request, _body, done) => {
    done(null);
  });

  app.addHook("onRequest", async (request, reply) => {
    request.facts = {};
    reply.headers({ "x-request-id": request.id, "cache-control": "no-store", "x-content-type-options": "nosniff" });
    if (request.routeOptions.config.isPublic) return;
    request.signedIn = await signIn(request.raw);
    request.facts = { tenant: request.signedIn.tenant.id, ...request.signedIn.caller };
  });
  app.addHook("onSend", (_request, reply, _payload, done) => {
    // A connection that is kept alive would hold up the stop.
    if (stopping) reply.header("connection", "close");
    done();
  });
  app.addHook("onResponse", (request, reply, done) => {
    logRequest(request, reply);
    done();
  });
  app.setErrorHandler((error, _request, reply) => reject(reply, [asRejection(error)]));
  app.setNotFoundHandler((_request, reply) =>
    reject(reply, [new LocumError("NOT_FOUND", "There is no such route. GraphQL is at /graphql.")]),
  );

  serveGraphql(app, { engine, apollo, limits });
  serveProbes(app, () => !stopping && engine.isReady());
  serveExplorer(app);

  async function stop(): Promise<void> {
    const deadline = setTimeout(() => {
      app.server.closeAllConnections();
    }, MS_TO_FINISH);
    await new Promise((resolve) => app.server.close(resolve));
    clearTimeout(deadline);
    await app.close();
    await apollo.stop();
  }

  try {
    return { url: await listen(app, host, port), close: () => (stopping ??= stop()) };
  } catch (error) {
    await stop();
    throw error;
  }
}
