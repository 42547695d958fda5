import { ApolloServer, HeaderMap, type ApolloServerPlugin, type BaseContext } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import type { FastifyBaseLogger, FastifyReply } from "fastify";
import type { DocumentNode, GraphQLSchema } from "graphql";
import { formatError, type Context, type OperationRequest } from "../graphql/index.js";
import { sendOnce, takesOnlyStream } from "./streams/event-stream.js";

/** A request's context, once its operation has been admitted. */
export type Running = Pick<Context, keyof Context> & {
  readonly document: DocumentNode;
  readonly onErrors: (errors: readonly unknown[]) => void;
};

const admittedOperations: ApolloServerPlugin<Running> = {
  requestDidStart(request) {
    // Apollo neither parses nor validates a request that has its document. Both have been done, within bounds.
    Object.assign(request, { document: request.contextValue.document });
    return Promise.resolve({
      didEncounterErrors({ contextValue, errors }) {
        contextValue.onErrors(errors);
        return Promise.resolve();
      },
    });
  },
};

/** What every Apollo Server here has in common. It is given operations that are already parsed and validated. */
export function apolloSettings<C extends BaseContext>(log: FastifyBaseLogger, admitted: ApolloServerPlugin<C>) {
  return {
    documentStore: null,
    persistedQueries: false as const,
    // No cookie signs in, and a body that is not JSON has been refused already.
    csrfPrevention: false,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    logger: log,
    // Each of these would otherwise call Apollo's servers, or switch itself on by an APOLLO_* variable.
    plugins: [
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      admitted,
    ],
  };
}

export async function startApollo(schema: GraphQLSchema, log: FastifyBaseLogger): Promise<ApolloServer<Running>> {
  const apollo = new ApolloServer<Running>({
    ...apolloSettings(log, admittedOperations),
    schema,
    formatError: (_formatted, error) => formatError(error),
  });
  await apollo.start();
  return apollo;
}

/** What Apollo answers to these is what it answers to none, and it is slow to find that out. */
const TAKES_JSON = new Set(["*/*", "application/json"]);

export async function answerBy<C extends BaseContext>(
  apollo: ApolloServer<C>,
  operation: OperationRequest,
  context: C,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { accept } = reply.request.headers;
  const headers = new HeaderMap();
  const takesOther = accept !== undefined && !TAKES_JSON.has(accept);
  const isStreamed = takesOther && takesOnlyStream(accept);
  if (takesOther && !isStreamed) headers.set("accept", accept);
  const response = await apollo.executeHTTPGraphQLRequest({
    httpGraphQLRequest: { method: "POST", headers, search: "", body: operation },
    context: () => Promise.resolve(context),
  });
  if (response.body.kind !== "complete") throw new Error("Bug: Apollo is given nothing that streams.");
  if (isStreamed) return sendOnce(reply, response.body.string);
  for (const [name, value] of response.headers) reply.header(name, value);
  return reply.code(response.status ?? 200).send(response.body.string);
}
