import {
  execute,
  getOperationAST,
  GraphQLError,
  OperationTypeNode,
  parse,
  validate,
  type DocumentNode,
  type FormattedExecutionResult,
  type GraphQLSchema,
} from "graphql";
import { LocumError } from "../../engine/index.js";
import { buildLocumSchema, buildSubgraphSchema, type SubgraphOptions } from "../schema/build.js";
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
  readonly isSubscription: boolean;
  /** The name that /graphql gives each root field, once for each time that it runs. */
  readonly rootFields: readonly string[];
}

interface Rejected {
  readonly errors: readonly Error[];
}

/** Each location in an error costs a scan of the text, so only a short query's errors have them, and it is kept. */
export const isShort = (query: string) => query.length <= 10_000 && query.split(/\r\n?|\n/).length <= 300;
const KEPT_DOCUMENTS = 200;
const validDocuments = new Map<GraphQLSchema, Map<string, DocumentNode>>();

export function withCode(code: string, errors: readonly GraphQLError[]): { errors: readonly GraphQLError[] } {
  for (const error of errors) error.extensions.code ??= code;
  return { errors };
}

function readDocument(schema: GraphQLSchema, query: string, limits: QueryLimits): DocumentNode | Rejected {
  const documents = validDocuments.get(schema) ?? new Map<string, DocumentNode>();
  const known = documents.get(query);
  if (known) return known;
  const short = isShort(query);
  boundBrackets(query, limits);
  const document = parse(query, { noLocation: !short });
  boundSelections(document, limits);
  const errors = validate(schema, document);
  if (errors.length > 0) return withCode("GRAPHQL_VALIDATION_FAILED", errors);
  if (short) {
    if (documents.size >= KEPT_DOCUMENTS) documents.clear();
    validDocuments.set(schema, documents.set(query, document));
  }
  return document;
}

/** Everything that can be said against a request before it runs. */
export function admit(
  context: Context,
  { query, variables, operationName }: OperationRequest,
  schema = buildLocumSchema(),
): Admitted | Rejected {
  try {
    boundVariables(variables);
    const document = readDocument(schema, query, context.limits);
    if ("errors" in document) return document;
    const operation = getOperationAST(document, operationName);
    if (!operation) {
      const message = "Give `operationName` the name of one of the document's operations.";
      return { errors: [codedError("OPERATION_RESOLUTION_FAILURE", message)] };
    }
    const isSubscription = operation.operation === OperationTypeNode.SUBSCRIPTION;
    if (isSubscription && !schema.getSubscriptionType()) {
      return { errors: [codedError("GRAPHQL_VALIDATION_FAILED", "The subgraph has no subscriptions.")] };
    }
    const { rootFields, entryCosts } = measure(schema, document, operation, variables ?? {}, context.limits);
    context.budget.entryCosts = entryCosts;
    return { document, rootFields, isSubscription, isMutation: operation.operation === OperationTypeNode.MUTATION };
  } catch (error) {
    if (error instanceof GraphQLError) return withCode("GRAPHQL_PARSE_FAILED", [error]);
    if (error instanceof LocumError) return { errors: [error] };
    throw error;
  }
}

export interface RunOptions extends ContextOptions {
  /** Left out, bugs go to stderr. */
  readonly onBug?: (bug: unknown) => void;
  /** Called before anything runs. What it throws is the answer. */
  readonly onAdmitted?: (context: Context, admitted: Admitted) => void;
}

async function run(schema: GraphQLSchema, options: RunOptions, request: OperationRequest) {
  const contextValue = createContext(options);
  const admitted = admit(contextValue, request, schema);
  if ("errors" in admitted) return admitted;
  if (admitted.isSubscription)
    return { errors: [codedError("BAD_REQUEST", "A subscription is served only over HTTP.")] };
  options.onAdmitted?.(contextValue, admitted);
  const { variables: variableValues, operationName } = request;
  const result = await execute({ schema, document: admitted.document, contextValue, variableValues, operationName });
  contextValue.amend(result.errors ?? []);
  return result;
}

async function answerOn(
  schema: GraphQLSchema,
  options: RunOptions,
  request: OperationRequest,
): Promise<FormattedExecutionResult> {
  const { errors, ...answer }: { errors?: readonly unknown[]; data?: Record<string, unknown> | null } = await run(
    schema,
    options,
    request,
  ).catch((error: unknown) => ({ errors: [error] }));
  if (!errors) return answer;
  for (const bug of bugsAmong(errors)) (options.onBug ?? console.error)(bug);
  return { errors: errors.map(formatError), ...answer };
}

/** The schema, read rules, limits and error codes of /graphql, with no HTTP. */
export function runOperation(options: RunOptions, request: OperationRequest): Promise<FormattedExecutionResult> {
  return answerOn(buildLocumSchema(), options, request);
}

/** The same of /subgraph. */
export function runSubgraphOperation(
  options: RunOptions & SubgraphOptions,
  request: OperationRequest,
): Promise<FormattedExecutionResult> {
  return answerOn(buildSubgraphSchema(options), options, request);
}
