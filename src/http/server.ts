import { once } from "node:events";
import type { AddressInfo } from "node:net";
import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from "fastify";
import type { FormattedExecutionResult } from "graphql";
import { LocumError, type Engine } from "../engine/index.js";
import {
  buildLocumSchema,
  buildSubgraphSchema,
  subgraphSdl,
  withDefaults,
  type OperationRequest,
} from "../graphql/index.js";
import { serveAuthzen } from "./authzen/routes.js";
import { serveBackups } from "./backups.js";
import { closerOf } from "./connections.js";
import { serveConsole, type ConsoleSettings } from "./console.js";
import { serveCoprocessor } from "./coprocessor.js";
import { allowOrigins } from "./cors.js";
import { decisionLog, type DecisionLogging } from "./decision-log.js";
import { serveExplorer } from "./explorer.js";
import { runSubgraph, serveGraphql } from "./graphql-route.js";
import { SERVER_LIMITS, type ServerLimits } from "./limits.js";
import { Load } from "./load/load.js";
import { shedLoad } from "./load/shedding.js";
import { Metrics } from "./metrics/metrics.js";
import { serveMetrics } from "./metrics/route.js";
import { Observer } from "./observer.js";
import { Provider } from "./oidc/provider.js";
import type { OidcSettings } from "./oidc/settings.js";
import { Tokens } from "./oidc/tokens.js";
import { serveProbes } from "./probes.js";
import { asRejection, reject } from "./rejection.js";
import { requestId, RequestLog } from "./request-log.js";
import { whenOver } from "./response-end.js";
import { signInWith, type SignedIn, type SignIn, type StrayUser } from "./sign-in.js";
import { Subscribers } from "./streams/subscribers.js";
import type { Tracer } from "./traces/tracer.js";
import { WriteRate } from "./write-rate.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** Every other route needs a sign-in, so that a new one is closed until it is opened. */
    isPublic?: boolean;
    /** A request with no Authorization header is let in, with no `signedIn`. A bad header is still 401. */
    signIn?: "optional";
    /** What becomes of x-locum-user from a caller who may act as nobody. */
    strayUser?: StrayUser;
  }
  interface FastifyRequest {
    /** Absent on a public route, and for an anonymous caller where sign-in is optional. */
    signedIn: SignedIn;
  }
}

/** What an API that takes the place of /graphql is given. */
export interface Surroundings {
  readonly engine: Engine;
  readonly limits: ServerLimits;
  readonly log: FastifyBaseLogger;
  readonly signIn: SignIn;
  /** /subgraph with no HTTP: its read rules, its limits and its write rate all hold. */
  readonly subgraph: {
    readonly sdl: string;
    run(signedIn: SignedIn, operation: OperationRequest, onBehalfOf?: string): Promise<FormattedExecutionResult>;
  };
}

export type ServeApi = (app: FastifyInstance, around: Surroundings) => Promise<{ close(): Promise<void> }>;

export interface ServerOptions extends ConsoleSettings {
  readonly engine: Engine;
  readonly host: string;
  /** 0 takes any that is free. */
  readonly port: number;
  readonly operatorKey?: string;
  /** Reads /metrics, and nothing else. */
  readonly metricsKey?: string;
  readonly tracer?: Tracer;
  readonly oidc?: OidcSettings;
  /** The exact origins whose pages may call. */
  readonly corsOrigins?: readonly string[];
  /** Where clients reach this server, with no final slash. */
  readonly publicUrl?: string;
  /** The values of AuthZEN's `subject.type` that stand for a user. */
  readonly subjectTypes?: readonly string[];
  /** What /subgraph calls the user entity. */
  readonly userType?: string;
  /** None, if left out. */
  readonly logDecisions?: DecisionLogging;
  /** Takes the place of the route /graphql. */
  readonly serveApi?: ServeApi;
  readonly limits?: Partial<ServerLimits>;
  /** A pino logger. */
  readonly log: FastifyBaseLogger;
}

export interface Server {
  /** With no path and no final slash. */
  readonly url: string;
  /** Says from now on that it is not ready, and keeps no connection alive, but goes on serving. */
  withdraw(): void;
  /** Stops listening, and gives the requests in flight so many milliseconds to finish. It leaves the engine open. */
  close(timeout?: number): Promise<void>;
}

const MS_TO_RECEIVE = 120_000;
const MS_TO_FINISH = 30_000;

function providerOf(oidc: OidcSettings, log: FastifyBaseLogger): Provider {
  const provider = new Provider(oidc.issuer, log);
  // A wrong issuer is in the log from the start. The server starts all the same, since keys need no provider.
  provider.newestKeys().catch(() => undefined);
  return provider;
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
  const provider = options.oidc && providerOf(options.oidc, log);
  const tokens = options.oidc && provider && new Tokens(options.oidc, provider, engine);
  const signIn = signInWith(engine, operatorKey, tokens);
  const apis: { close(): Promise<void> }[] = [];
  const cors = options.corsOrigins?.length ? allowOrigins(options.corsOrigins) : undefined;
  let stopping: Promise<void> | undefined;
  let isWithdrawn = false;
  const isReady = () => !isWithdrawn && engine.isReady();
  const load = new Load(limits);
  const metrics = new Metrics({ engine, load, isReady });
  const observer = new Observer(log, metrics, options.tracer);
  const logged = decisionLog(options.logDecisions ?? "none", log);
  const subscribers = new Subscribers(limits);

  const app = Fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: "requestId" }),
    genReqId: requestId,
    childLoggerFactory: (parent, bindings) => new RequestLog(parent, bindings),
    requestTimeout: MS_TO_RECEIVE,
    return503OnClosing: false,
    frameworkErrors: (error, request, reply) => {
      observer.follow(request, reply, undefined, false);
      reject(reply.header("x-request-id", request.id), [asRejection(error)]);
    },
  });
  const closeConnections = closerOf(app.server);
  app.decorateRequest("facts").decorateRequest("trace").decorateRequest("signedIn");
  // Each route reads its own body. For a POST, Fastify need not even look at its type.
  app.addHttpMethod("POST", { hasBody: false, overrideExisting: true });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", (_request, _body, done) => {
    done(null);
  });

  app.addHook("onRequest", async (request, reply) => {
    const { url, config } = request.routeOptions;
    observer.follow(request, reply, url, config.isPublic === true);
    reply.headers({ "x-request-id": request.id, "cache-control": "no-store", "x-content-type-options": "nosniff" });
    if (cors?.(request, reply) === "preflight") return reply.code(204).send();
    if (config.isPublic || (config.signIn === "optional" && request.headers.authorization === undefined)) return;
    const { trace } = request;
    const signingIn = () => signIn(request.raw, config.strayUser);
    const { tenant, caller, token } = await (trace ? trace.step("sign-in", signingIn) : signingIn());
    whenOver(reply.raw, tenant.hold());
    const signedIn = { tenant: observer.watch(tenant, trace), caller, token };
    request.signedIn = logged ? logged(request, signedIn) : signedIn;
  });
  shedLoad(app, load);
  app.addHook("onSend", (_request, reply, _payload, done) => {
    // A connection that is kept alive would hold up the stop.
    if (isWithdrawn) reply.header("connection", "close");
    done();
  });
  app.setErrorHandler((error, _request, reply) => reject(reply, [asRejection(error)]));
  app.setNotFoundHandler((_request, reply) =>
    reject(reply, [new LocumError("NOT_FOUND", "There is no such route. GraphQL is at /graphql.")]),
  );

  serveProbes(app, isReady);
  serveMetrics(app, metrics, [options.metricsKey, operatorKey]);
  serveExplorer(app);
  serveAuthzen(app, { engine, limits, publicUrl: options.publicUrl, subjectTypes: options.subjectTypes });
  serveCoprocessor(app, { engine, limits, oidc: options.oidc, tokens });

  function withdraw(): void {
    isWithdrawn = true;
  }

  async function stop(timeout = MS_TO_FINISH): Promise<void> {
    withdraw();
    subscribers.stop();
    await closeConnections(timeout);
    await app.close();
    await Promise.all(apis.map((api) => api.close()));
  }

  try {
    const { userType, serveApi } = options;
    const api = { engine, limits, log, subscribers, rate: new WriteRate(limits.writesPerSecond) };
    apis.push(await serveGraphql(app, "/subgraph", buildSubgraphSchema({ userType }), api));
    const subgraph = { sdl: subgraphSdl({ userType }), run: runSubgraph.bind(undefined, api, userType) };
    if (serveApi) apis.push(await serveApi(app, { engine, limits, log, signIn, subgraph }));
    // The commands that talk to a server need Locum's own API, wherever /graphql leads.
    const own = serveApi ? "/locum" : "";
    serveBackups(app, own, engine);
    const { oidc, isTryOut, neo4jBrowser } = options;
    serveConsole(app, { api: `${own}/graphql`, oidc, provider, isTryOut, neo4jBrowser });
    apis.push(await serveGraphql(app, `${own}/graphql`, buildLocumSchema(), api));
    return { url: await listen(app, host, port), withdraw, close: (timeout) => (stopping ??= stop(timeout)) };
  } catch (error) {
    await stop();
    throw error;
  }
}
