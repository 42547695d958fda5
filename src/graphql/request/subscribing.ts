import {
  createSourceEventStream,
  execute,
  getOperationAST,
  Kind,
  type SelectionSetNode,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
} from "graphql";
import { LocumError } from "../../engine/index.js";
import type { Carrier, Message } from "../history/feed.js";
import { fragmentsOf } from "./bulk.js";
import type { Context } from "./context.js";
import { codedError, codeOf } from "./errors.js";
import type { OperationRequest } from "./operation.js";

function isSkippable(document: DocumentNode, operationName: OperationRequest["operationName"]): boolean {
  const fragments = fragmentsOf(document);
  const hasDirective = (set: SelectionSetNode | undefined): boolean =>
    (set?.selections ?? []).some((selection) => {
      if (selection.directives?.length) return true;
      if (selection.kind === Kind.FIELD) return false;
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
      return hasDirective(fragment?.selectionSet);
    });
  return hasDirective(getOperationAST(document, operationName)?.selectionSet);
}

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
  // GraphQL.js lets `@skip` leave a subscription with no field, and then fails on that.
  if (isSkippable(admitted.document, operationName)) {
    return [
      { errors: [codedError("GRAPHQL_VALIDATION_FAILED", "A subscription's root field takes no @skip or @include.")] },
    ];
  }
  const source = await createSourceEventStream({ ...operation, contextValue: carrier });
  if (!(Symbol.asyncIterator in source)) return [source];

  async function* results(messages: AsyncIterable<Message>) {
    for await (const message of messages) {
      const { context } = message;
      context.budget.entryCosts = admitted.entryCosts;
      const result = await context.tenant.history.following.pass(async () =>
        execute({ ...operation, rootValue: message, contextValue: context }),
      );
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
