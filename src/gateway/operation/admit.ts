import {
  getOperationAST,
  getVariableValues,
  GraphQLError,
  Kind,
  OperationTypeNode,
  parse,
  validate,
  valueFromAST,
  visit,
  type DocumentNode,
  type OperationDefinitionNode,
} from "graphql";
import { LocumError } from "../../engine/index.js";
import { codedError, type OperationRequest, type QueryLimits } from "../../graphql/index.js";
import { boundBrackets, boundSelections, boundVariables, fragmentsOf } from "../../graphql/request/bulk.js";
import { measure } from "../../graphql/request/cost.js";
import { exceeded } from "../../graphql/request/limits.js";
import { isShort, withCode } from "../../graphql/request/operation.js";
import type { Supergraph } from "../supergraph/supergraph.js";
import { askedIn, byKey, everyField, isCondition, type Asked } from "./asked.js";
import { Recent } from "./recent.js";
import { stepOf, type Step } from "./step.js";

type Values = Record<string, unknown>;

/** An operation that is valid and within the limits. */
export interface Admitted {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  readonly steps: readonly Step[];
  /** The name of each root field, once for each time that it runs. */
  readonly rootFields: readonly string[];
  /** As the client sent them. */
  readonly variables: Readonly<Values>;
  /** Of the lifted arguments, by variable. */
  readonly values: Readonly<Values>;
}

export interface Rejected {
  readonly errors: readonly Error[];
}

interface Read {
  readonly id: number;
  readonly document: DocumentNode;
  /** The variables of `@skip` and `@include`. */
  readonly conditions: readonly string[];
}

const KEPT_CHARACTERS = 2_000_000;
const KEPT_FIELDS = 100_000;

function conditionsIn(document: DocumentNode): string[] {
  const names = new Set<string>();
  visit(document, {
    Directive(node) {
      const value = node.arguments?.[0]?.value;
      if (isCondition(node) && value?.kind === Kind.VARIABLE) names.add(value.name.value);
    },
  });
  return [...names];
}

function valuesOf(steps: readonly Step[], variables: Values): Values {
  const values: Values = {};
  for (const step of steps) {
    for (const { variable, definition, value } of step.lifted) {
      const isLeftOut = value.kind === Kind.VARIABLE && !Object.hasOwn(variables, value.name.value);
      values[variable] = isLeftOut ? definition.defaultValue : valueFromAST(value, definition.type, variables);
      if (isLeftOut || values[variable] !== undefined) continue;
      throw codedError("BAD_USER_INPUT", `The argument ${definition.name} has a null where its type allows none.`);
    }
  }
  return values;
}

/** A field costs 1, and what is below it counts once for each entry that `first` or `last` asks for. */
function costOf(fields: readonly Asked[], values: Values, limits: QueryLimits, depth: number): number {
  if (depth > limits.queryDepth) throw exceeded(`The query is over the depth limit of ${limits.queryDepth}.`);
  let cost = fields.length;
  for (const { given, below } of fields) {
    if (below.length === 0) continue;
    let entries = 1;
    for (const { definition, variable } of given) {
      const value = values[variable];
      const isPageSize = definition.name === "first" || definition.name === "last";
      if (isPageSize && typeof value === "number") entries = Math.max(entries, value);
    }
    cost += entries * costOf(below, values, limits, depth + 1);
  }
  return cost;
}

/** Says all that can be said against a request before it runs, and keeps whatever depends on its text alone. */
export class Admission {
  private readonly documents = new Recent<Read>(KEPT_CHARACTERS);
  private readonly operations = new Recent<Pick<Admitted, "steps" | "rootFields">>(KEPT_FIELDS);
  private documentsRead = 0;

  constructor(
    private readonly supergraph: Supergraph,
    private readonly limits: QueryLimits,
  ) {}

  admit(request: OperationRequest): Admitted | Rejected {
    try {
      return this.judge(request);
    } catch (error) {
      if (error instanceof GraphQLError) return withCode("GRAPHQL_PARSE_FAILED", [error]);
      if (error instanceof LocumError) return { errors: [error] };
      throw error;
    }
  }

  private judge({ query, operationName, ...request }: OperationRequest): Admitted | Rejected {
    const { supergraph, limits } = this;
    const variables = request.variables ?? {};
    boundVariables(variables);
    const read = this.documents.get(query) ?? this.read(query);
    if ("errors" in read) return read;
    const { document } = read;
    const operation = getOperationAST(document, operationName);
    if (!operation) {
      const message = "Give `operationName` the name of one of the document's operations.";
      throw codedError("OPERATION_RESOLUTION_FAILURE", message);
    }
    const { errors, coerced } = getVariableValues(supergraph.schema, operation.variableDefinitions ?? [], variables, {
      maxErrors: 50,
    });
    if (errors) return withCode("BAD_USER_INPUT", errors);
    // graphql-js takes a variable named `constructor` that was left out for the one that every object has.
    Object.setPrototypeOf(coerced, null);

    const id = `${read.id} ${operation.name?.value ?? ""} ${read.conditions.map((name) => Number(coerced[name] === true)).join("")}`;
    const { steps, rootFields } = this.operations.get(id) ?? this.analyse(id, document, operation, coerced);
    const values = valuesOf(steps, coerced);
    const cost = steps.reduce((sum, { fields }) => sum + costOf(fields, values, limits, 1), 0);
    if (cost > limits.queryCost) {
      throw exceeded(
        `The query costs ${cost}, which is over the cost limit of ${limits.queryCost}. Ask for smaller pages or fewer fields.`,
      );
    }
    return { document, operation, steps, rootFields, variables, values };
  }

  private read(query: string): Read | Rejected {
    boundBrackets(query, this.limits);
    const document = parse(query, { noLocation: !isShort(query) });
    boundSelections(document, this.limits);
    const isSubscription = (each: DocumentNode["definitions"][number]) =>
      each.kind === Kind.OPERATION_DEFINITION && each.operation === OperationTypeNode.SUBSCRIPTION;
    const operations = document.definitions.filter(({ kind }) => kind === Kind.OPERATION_DEFINITION);
    // Before validation, whose complaint about the fields would hide the reason.
    if (operations.length > 0 && operations.every(isSubscription)) throw noSubscriptions();
    const errors = validate(this.supergraph.schema, document);
    if (errors.length > 0) return withCode("GRAPHQL_VALIDATION_FAILED", errors);
    const read = { id: (this.documentsRead += 1), document, conditions: conditionsIn(document) };
    return this.documents.keep(query, read, query.length + 200);
  }

  private analyse(id: string, document: DocumentNode, operation: OperationDefinitionNode, variables: Values) {
    const { supergraph } = this;
    if (operation.operation === OperationTypeNode.SUBSCRIPTION) throw noSubscriptions();
    const type = supergraph.schema.getRootType(operation.operation);
    if (!type) throw codedError("GRAPHQL_VALIDATION_FAILED", "The schema has no mutations.");
    const fields = askedIn(supergraph, { set: operation.selectionSet, type }, fragmentsOf(document), variables);
    const all = everyField(fields);
    const selections = all.filter(({ field, node }) => !field && node.selectionSet).map(({ node }) => node);
    const introspection = { ...operation, selectionSet: { kind: Kind.SELECTION_SET, selections } } as const;
    measure(supergraph.schema, document, introspection, {}, this.limits);

    // A mutation's fields are decided one at a time, each on what those before it have done.
    const groups = byKey(fields);
    const steps = (operation.operation === OperationTypeNode.MUTATION ? groups : [fields]).map((each) =>
      stepOf(supergraph, type, each),
    );
    // It holds on to the document's nodes, so the text counts too.
    const weight = all.length + 10 + (document.loc?.end ?? KEPT_CHARACTERS / 100) / 20;
    return this.operations.keep(id, { steps, rootFields: groups.map(([{ name }]) => name) }, weight);
  }
}

const noSubscriptions = () =>
  codedError("SUBSCRIPTION_NOT_SUPPORTED", "The gateway does not serve subscriptions. Send a query or a mutation.");
