import { createSourceEventStream, execute, type DocumentNode, type ExecutionResult, type GraphQLSchema } from "graphql";
import { LocumError } from "../../engine/index.js";
import type { Carrier, Message } from "../history/feed.js";
import type { Context } from "./context.js";
import { codeOf } from "./errors.js";
import type { OperationRequest } from "./operation.js";

/**
 * Begins a subscription that has been admitted. Where GraphQL.js would answer every event in one context, each has its
 * own here: the rights, the snapshot and the limits of its moment. An error that ends it is thrown by the results.
 */
export async function subscribe(
  schema: GraphQLSchema,
  { variables: variableValues, operationName }: OperationRequest,
  admitted: { readonly document: DocumentNode; readonly entryCosts: Context["budget"]["entryCosts"] },
  carrier: Carrier,
): Promise<AsyncIterable<ExecutionResult> | ExecutionResult[]> {
  const operation = { schema, document: admitted.document, variableValues, operationName };
  const source = await createSourceEventStream({ ...operation, contextValue: carrier });
  if (!(Symbol.asyncIterator in source)) return [source];

  async function* results(messages: AsyncIterable<Message>) {
    for await (const message of messages) {
      message.context.budget.entryCosts = admitted.entryCosts;
      const result = await execute({ ...operation, rootValue: message, contextValue: message.context });
      // To go on would pass over an event that the subscriber could have had.
      if (result.errors?.some((error) => codeOf(error) === "UNAVAILABLE")) {
        throw new LocumError(
          "UNAVAILABLE",
          "An event could not be read. Subscribe again, after the last that you have.",
        );
      }
      yield result;
    }
  }
  return results(source as AsyncIterable<Message>);
}
