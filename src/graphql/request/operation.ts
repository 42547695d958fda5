import {
  execute,
  getOperationAST,
  GraphQLError,
  OperationTypeNode,
  parse,
  validate,
  type DocumentNode,
  type FormattedExecutionResult,
} from "graphql";
import { LocumError } from "../../engine/index.js";
import { buildLocumSchema } from "../schema/build.js";
import { boundBrackets, boundSelections, boundVariables } from "./bulk.js";
import { createContext, type Context, type ContextOptions } from "./context.js";
import { measure } from "./cost.js";
import { bugsAmong, codedError, formatError } from "./errors.js";
import type { QueryLimits } from "./limits.js";

export interface OperationRequest {
  readonly query: string;
  readonly variables?: Readonly<Record<string, unknown>> | null;
  readonly operationName?: string | null;
}

/** An operation that is valid and within the limits. */
export interface Admitted {
  readonly document: DocumentNode;
  readonly isMutation: boolean;
  /** The name of each root field, once for each time that it runs. */
  readonly rootFields: readonly string[];
}

interface Rejected {
  readonly errors: readonly Error[];
}

/** Each location in an error costs a scan of the text, so only a short query's errors have them, and it is kept. */
const isShort = (query: string) => query.length <= 10_000 && query.split(/\r\n?|\n/).length <= 300;
const KEPT_DOCUMENTS = 200;
const documents = new Map<string, DocumentNode>();

function withCode(code: string, error: GraphQLError): GraphQLError {
  error.extensions.code ??= code;
  return error;
}

function readDocument(query: string, limits: QueryLimits): DocumentNode | Rejected {
  const known = documents.get(query);
  if (known) return known;
  const short = isShort(query);
  boundBrackets(query, limits);
  const document = parse(query, { noLocation: !short });
  boundSelections(document, limits);
  const errors = validate(buildLocumSchema(), document);
  if (errors.length > 0) return { errors: errors.map((error) => withCode("GRAPHQL_VALIDATION_FAILED", error)) };
  if (short) {
    if (documents.size >= KEPT_DOCUMENTS) documents.clear();
    documents.set(query, document);
  }
  return document;
}

/** Everything that can be said against a request before it runs. */
export function admit(context: Context, { query, variables, operationName }: OperationRequest): Admitted | Rejected {
  try {
    boundVariables(variables);
    const document = readDocument(query, context.limits);
    if ("errors" in document) return document;
    const operation = getOperationAST(document, operationName);
    if (!operation) {
      const message = "Give `operationName` the name of one of the document's operations.";
      return { errors: [codedError("OPERATION_RESOLUTION_FAILURE", message)] };
    }
    if (operation.operation === OperationTypeNode.SUBSCRIPTION) {
      return { errors: [codedError("GRAPHQL_VALIDATION_FAILED", "The schema has no subscriptions.")] };
    }
    const { rootFields, entryCosts } = measure(
      buildLocumSchema(),
      document,
      operation,
      variables ?? {},
      context.limits,
    );
    context.budget.entryCosts = entryCosts;
    return { document, rootFields, isMutation: operation.operation === OperationTypeNode.MUTATION };
  } catch (error) {
    if (error instanceof GraphQLError) return { errors: [withCode("GRAPHQL_PARSE_FAILED", error)] };
    if (error instanceof LocumError) return { errors: [error] };
    throw error;
  }
}

async function run(options: ContextOptions, request: OperationRequest) {
  const contextValue = createContext(options);
  const admitted = admit(contextValue, request);
  if ("errors" in admitted) return admitted;
  const { variables: variableValues, operationName } = request;
  const { document } = admitted;
  return execute({ schema: buildLocumSchema(), document, contextValue, variableValues, operationName });
}

/** The schema, read rules, limits and error codes of the server, with no HTTP. Bugs go to `onBug`, or to stderr. */
export async function runOperation(
  { onBug = console.error, ...options }: ContextOptions & { onBug?: (bug: unknown) => void },
  request: OperationRequest,
): Promise<FormattedExecutionResult> {
  const { errors, ...answer }: { errors?: readonly unknown[]; data?: Record<string, unknown> | null } = await run(
    options,
    request,
  ).catch((error: unknown) => ({ errors: [error] }));
  if (!errors) return answer;
  for (const bug of bugsAmong(errors)) onBug(bug);
  return { errors: errors.map(formatError), ...answer };
}
