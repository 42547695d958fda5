import type { FastifyBaseLogger, FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { FormattedExecutionResult, GraphQLSchema } from "graphql";
import type { Engine } from "../engine/index.js";
import {
  admit,
  bugsAmong,
  codedError,
  codeOf,
  createContext,
  runSubgraphOperation,
  subscribe,
  type Admitted,
  type Context,
  type OperationRequest,
} from "../graphql/index.js";
import { answerBy, startApollo } from "./apollo.js";
import { readOperation, tooLarge } from "./body.js";
import type { ServerLimits } from "./limits.js";
import { reject, Rejection, turnAway } from "./rejection.js";
import { confirmSignIn, idInHeader, type SignedIn } from "./sign-in.js";
import { sendOnce, takesOnlyStream } from "./streams/event-stream.js";
import type { Subscribers } from "./streams/subscribers.js";
import type { WriteRate } from "./write-rate.js";

/** What every way into the API shares. There is one rate, so that a second way in gives no more writes. */
export interface Api {
  readonly engine: Engine;
  readonly limits: ServerLimits;
  readonly log: FastifyBaseLogger;
  readonly rate: WriteRate;
  readonly subscribers: Subscribers;
}

const isAdministrator = ({ tenant, caller: { user, actingFor = null } }: SignedIn) =>
  user === null || (actingFor === null && tenant.snapshot().powersOf(user).has("locum:admin"));

/** Says so if the operation is over the rate. All tokens of one user share a rate, since a new token is free. */
function paceWrites({ rate, limits }: Api, { caller, tenant, view }: Context, admitted: Admitted): string | undefined {
  const { actor, key, actingFor = null } = caller;
  if (!admitted.isMutation || actor === null) return undefined;
  if (actingFor === null && view.snapshot.powersOf(actor).size > 0) return undefined;
  const writer = JSON.stringify([tenant.id, key, actor, actingFor]);
  if (rate.allows(writer, admitted.rootFields.length)) return undefined;
  return `This ${key === null ? "user" : "key"} is over the limit of ${limits.writesPerSecond} writes a second. Nothing was written.`;
}

/** What /subgraph would answer, with no HTTP. */
export function runSubgraph(
  api: Api,
  userType: string | undefined,
  signedIn: SignedIn,
  operation: OperationRequest,
  onBehalfOf?: string,
): Promise<FormattedExecutionResult> {
  const { engine, limits, log } = api;
  const onBug = (err: unknown) => {
    log.error({ err }, "bug");
  };
  const onAdmitted = (context: Context, admitted: Admitted) => {
    confirmSignIn(signedIn.caller, context.view.snapshot, signedIn.token);
    const tooFast = paceWrites(api, context, admitted);
    if (tooFast) throw codedError("LIMIT_EXCEEDED", tooFast);
  };
  return runSubgraphOperation({ engine, ...signedIn, onBehalfOf, limits, userType, onBug, onAdmitted }, operation);
}

export async function serveGraphql(
  app: FastifyInstance,
  route: string,
  schema: GraphQLSchema,
  api: Api,
): Promise<{ close(): Promise<void> }> {
  const { engine, limits, log } = api;
  const apollo = await startApollo(schema, log);

  async function answer(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    if (request.method !== "POST") {
      throw new Rejection(405, "BAD_REQUEST", "Send GraphQL by POST. There is an explorer at /explorer.", {
        allow: "POST",
      });
    }
    const { signedIn, facts } = request;
    const { operation, bytes } = await readOperation(request, limits, () => isAdministrator(signedIn));
    const onBehalfOf = idInHeader(request.raw, "x-locum-on-behalf-of");
    const renew = () => {
      const context = createContext({ engine, tenant: signedIn.tenant, caller: signedIn.caller, onBehalfOf, limits });
      confirmSignIn(signedIn.caller, context.view.snapshot, signedIn.token);
      return context;
    };
    const context = renew();
    const admitted = admit(context, operation, schema);
    if ("errors" in admitted) {
      if (!takesOnlyStream(request.headers.accept)) return reject(reply, admitted.errors);
      return sendOnce(reply, JSON.stringify({ errors: turnAway(reply, admitted.errors) }));
    }
    facts.fields = [...new Set(admitted.rootFields)];
    if (bytes > limits.bodyBytes && facts.fields.join() !== "applyPolicy") throw tooLarge(limits);
    if (admitted.isSubscription) {
      const running = { document: admitted.document, entryCosts: context.budget.entryCosts };
      await api.subscribers.carry(reply, bytes, (signal) => subscribe(schema, operation, running, { renew, signal }));
      return reply;
    }
    const tooFast = paceWrites(api, context, admitted);
    if (tooFast) throw new Rejection(429, "LIMIT_EXCEEDED", tooFast, { "retry-after": "1" });

    const onErrors = (errors: readonly unknown[]) => {
      context.amend(errors);
      facts.errors = [...new Set(errors.map((error) => codeOf(error) ?? "INTERNAL_SERVER_ERROR"))];
      for (const err of bugsAmong(errors)) request.log.error({ err }, "bug");
    };
    return answerBy(apollo, operation, Object.assign(context, { document: admitted.document, onErrors }), reply);
  }

  app.all(route, answer);
  return { close: () => apollo.stop() };
}
