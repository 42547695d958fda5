import { ApolloServer } from "@apollo/server";
import type { FastifyBaseLogger, FastifyReply, FastifyRequest } from "fastify";
import {
  GraphQLError,
  type DocumentNode,
  type FormattedExecutionResult,
  type GraphQLFormattedError,
  type GraphQLSchema,
} from "graphql";
import { openGateway, type GatewayOptions } from "../gateway/index.js";
import { bugsAmong, formatError } from "../graphql/index.js";
import { answerBy, apolloSettings } from "./apollo.js";
import { readOperation } from "./body.js";
import { visitorOf, type VisitorSettings } from "./gateway-visitor.js";
import { reject, Rejection } from "./rejection.js";
import type { ServeApi } from "./server.js";

export type GatewaySettings = Pick<GatewayOptions, "supergraph" | "deadline" | "pollInterval"> & VisitorSettings;

interface Running {
  readonly document: DocumentNode;
  readonly run: () => Promise<FormattedExecutionResult>;
}

/** An error that is in its final form. A real GraphQLError would capture a stack for each denied field. */
function carrying(formatted: GraphQLFormattedError): GraphQLError {
  return Object.assign(Object.create(GraphQLError.prototype) as GraphQLError, formatted, { toJSON: () => formatted });
}

/** Apollo parses, validates and executes nothing itself, so the schema that it starts with need not be kept fresh. */
async function startApollo(schema: GraphQLSchema, log: FastifyBaseLogger): Promise<ApolloServer<Running>> {
  const apollo = new ApolloServer<Running>({
    gateway: {
      onSchemaLoadOrUpdate(listener) {
        listener({ apiSchema: schema, coreSupergraphSdl: "" });
        return () => undefined;
      },
      load: () =>
        Promise.resolve({
          async executor({ context }) {
            const { errors, data } = await (context as Running).run();
            return errors ? { errors: errors.map(carrying), data } : { data };
          },
        }),
      stop: () => Promise.resolve(),
    },
    ...apolloSettings<Running>(log, {
      requestDidStart(request) {
        Object.assign(request, { document: request.contextValue.document });
        return Promise.resolve();
      },
    }),
  });
  await apollo.start();
  return apollo;
}

/** The federated API, at /graphql. */
export function serveGateway(settings: GatewaySettings): ServeApi {
  return async (app, { limits, log, subgraph }) => {
    const gateway = await openGateway({ ...settings, ownSdl: subgraph.sdl, limits, log });
    const apollo = await startApollo(gateway.served().supergraph.schema, log);

    async function answer(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
      if (request.method !== "POST") {
        const message = "Send GraphQL by POST. The gateway does not serve subscriptions or WebSockets.";
        throw new Rejection(405, "BAD_REQUEST", message, { allow: "POST" });
      }
      const { operation } = await readOperation(request, limits, () => false);
      const visitor = visitorOf(request, settings, subgraph);
      const served = gateway.served();
      const admitted = served.admit(operation);
      if ("errors" in admitted) return reject(reply, admitted.errors);
      request.facts.fields = [...new Set(admitted.rootFields)];

      const run = async () => {
        const result = await served.run(admitted, visitor, (error) => {
          for (const err of bugsAmong([error])) request.log.error({ err }, "bug");
          return formatError(error);
        });
        if (result.errors)
          request.facts.errors = [...new Set(result.errors.map(({ extensions }) => String(extensions?.code)))];
        return result;
      };
      return answerBy(apollo, operation, { document: admitted.document, run }, reply);
    }

    app.all("/graphql", { config: { signIn: "optional", strayUser: "drop" } }, answer);
    return {
      async close() {
        await apollo.stop();
        await gateway.close();
      },
    };
  };
}
