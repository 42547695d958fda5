import {
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import { apiNameOf } from "../federation/names.js";
import { BATCHES, hasNoPages } from "./answer-budget.js";
import { fragmentsOf } from "./bulk.js";
import { batchSize, exceeded, pageSize, type QueryLimits } from "./limits.js";

/** Fields that do much more work than reading a value. Any other costs 1. */
const WEIGHTS = new Map<string, number>([
  ["Query.policy", 10_000],
  ["Query.candidates", 1_000],
  ["Outcome.losses", 10_000],
  ["Outcome.entries", 1_000],
  ["Query.grants", 1_000],
  ["Query.delegationOptions", 1_000],
  ["Query.findings", 10_000],
  ["Query.templates", 1_000],
  ["Query.planPurpose", 10_000],
  ["Query.roleGraph", 1_000],
  ["Query.asOf", 1_000],
  ["Query.events", 1_000],
  ["Past.whoCan", 100],
  ["Past.whatCan", 10],
  ["Query.whoCan", 100],
  ["Query.whereCan", 100],
  ["Query.whatCanAnywhere", 100],
  ["Query.users", 100],
  ["Query.roles", 100],
  ["Query.groups", 100],
  ["Query.abilities", 100],
  ["Query.permissions", 100],
  ["Query.inbox", 100],
  ["Query.blocks", 100],
  ["Query.sessions", 100],
  ["Query.requests", 100],
  ["Block.actions", 20],
  ["Group.members", 10],
  ["Group.grants", 10],
  ["RoleNode.domains", 10],
  ["Loss.users", 10],
  ["Event.counts", 10],
  ...["Grant", "Assignment", "Delegation"].flatMap(
    (type) =>
      [
        [`${type}.actions`, 20],
        [`${type}.children`, 10],
        [`${type}.carries`, 5],
      ] as const,
  ),
  ["Query.whatCan", 10],
  ["Decision.validUntil", 5],
]);

/** Four times what the explorer and code generators ask for. */
const INTROSPECTION = { fields: 1_000, cost: 2_500_000 };

export interface Measure {
  /** The name that /graphql gives each root field, once for each time that it runs. */
  readonly rootFields: readonly string[];
  readonly entryCosts: ReadonlyMap<FieldNode, number>;
}

/** The variables as sent, with their defaults. One of the wrong type counts for nothing: it will not be executed. */
function valuesOf(operation: OperationDefinitionNode, variables: Readonly<Record<string, unknown>>) {
  const values = Object.create(null) as Record<string, unknown>;
  for (const { variable, defaultValue } of operation.variableDefinitions ?? []) {
    const name = variable.name.value;
    values[name] = Object.hasOwn(variables, name) ? variables[name] : defaultValue && valueFromASTUntyped(defaultValue);
  }
  return values;
}

/** Of operations with no page and no batch, which measure the same whatever their variables are. */
const fixedMeasures = new WeakMap<OperationDefinitionNode, Measure & { readonly limits: QueryLimits }>();

/** Holds a valid operation to the limits, before any of it runs. Its bulk must have been checked. */
export function measure(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Readonly<Record<string, unknown>>,
  limits: QueryLimits,
): Measure {
  const known = fixedMeasures.get(operation);
  if (known?.limits === limits) return known;
  const argumentsRead = new Set<FieldNode>();
  const fragments = fragmentsOf(document);
  const values = valuesOf(operation, variables);
  const rootFields = new Map<string, string>();
  const entryCosts = new Map<FieldNode, number>();
  const introspection = { fields: 0, cost: 0 };

  type Parent = GraphQLNamedType | null | undefined;

  function sum(set: SelectionSetNode | undefined, parent: Parent, costOf: (node: FieldNode, parent: Parent) => number) {
    let total = 0;
    for (const selection of set?.selections ?? []) {
      if (selection.kind === Kind.FIELD) total += costOf(selection, parent);
      else {
        const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
        const on = fragment?.typeCondition ? schema.getType(fragment.typeCondition.name.value) : parent;
        total += sum(fragment?.selectionSet, on, costOf);
      }
    }
    return total;
  }

  function argument(node: FieldNode, name: string): unknown {
    argumentsRead.add(node);
    const given = node.arguments?.find((each) => each.name.value === name);
    return given && valueFromASTUntyped(given.value, values);
  }

  function entriesOf(node: FieldNode, field: GraphQLField<unknown, unknown>): number | undefined {
    if (field.args.some(({ name }) => name === "first")) {
      const first = argument(node, "first");
      return pageSize(typeof first === "number" ? first : null, limits);
    }
    const name = BATCHES.get(apiNameOf(field));
    if (name === undefined) return undefined;
    const batch = argument(node, name);
    return batchSize(Array.isArray(batch) ? batch.length : 1, limits, name === "inputs" ? "checks" : "entities");
  }

  /** Reckons on a hundred types, and on ten entries in any other list. */
  function introspectionCost(node: FieldNode, parent: Parent): number {
    introspection.fields += 1;
    const name = node.name.value;
    const field = fieldOf(parent, name);
    const entries = name === "types" ? 100 : field && isListType(getNullableType(field.type)) ? 10 : 1;
    const type = field ? getNamedType(field.type) : schema.getType(name === "__schema" ? "__Schema" : "__Type");
    return 1 + entries * sum(node.selectionSet, type, introspectionCost);
  }

  function cost(node: FieldNode, parent: Parent, depth: number, page: number): number {
    const name = node.name.value;
    if (name === "__schema" || name === "__type") {
      introspection.cost += introspectionCost(node, parent);
      return 0;
    }
    if (name === "sdl") {
      introspection.cost += INTROSPECTION.cost / 4;
      return 0;
    }
    if (depth > limits.queryDepth) throw exceeded(`The query is over the depth limit of ${limits.queryDepth}.`);
    const field = fieldOf(parent, name);
    if (!field) return 1;
    const apiName = apiNameOf(field);
    if (depth === 1) rootFields.set(node.alias?.value ?? name, apiName.slice(apiName.indexOf(".") + 1));
    const entries = entriesOf(node, field) ?? 1;
    const below = sum(node.selectionSet, getNamedType(field.type), (child, on) => cost(child, on, depth + 1, entries));
    if (name === "nodes") return 1 + page * below;
    if (BATCHES.has(apiName)) return 1 + entries * (1 + below);
    if (hasNoPages(field)) entryCosts.set(node, Math.max(1, below, entryCosts.get(node) ?? 0));
    return (WEIGHTS.get(apiName) ?? 1) + below;
  }

  const total = sum(operation.selectionSet, schema.getRootType(operation.operation), (node, on) =>
    cost(node, on, 1, 1),
  );
  if (total > limits.queryCost) {
    throw exceeded(
      `The query costs ${total}, which is over the cost limit of ${limits.queryCost}. Ask for smaller pages or fewer fields.`,
    );
  }
  if (introspection.fields > INTROSPECTION.fields || introspection.cost > INTROSPECTION.cost) {
    throw exceeded(
      `The query is over the introspection limit of ${INTROSPECTION.fields} fields and a cost of ${INTROSPECTION.cost}. Ask for the schema once.`,
    );
  }
  const measured = { rootFields: [...rootFields.values()], entryCosts, limits };
  if (argumentsRead.size === 0) fixedMeasures.set(operation, measured);
  return measured;
}

function fieldOf(parent: unknown, name: string): GraphQLField<unknown, unknown> | undefined {
  return isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
}
