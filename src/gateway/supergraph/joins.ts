import { isEnumType, isObjectType, type ConstDirectiveNode, type GraphQLSchema } from "graphql";
import { LocumError } from "../../engine/index.js";
import { argumentsOf } from "../directives/links.js";

// What a supergraph's `@join__` directives say: which subgraph serves what.

interface Defined {
  readonly astNode?: { readonly directives?: readonly ConstDirectiveNode[] } | null | undefined;
}

function applied<Given>(name: string, to: Defined | undefined): Given[] {
  return (to?.astNode?.directives ?? []).filter((each) => each.name.value === name).map(argumentsOf) as Given[];
}

export interface Graph {
  /** Its value in `join__Graph`. */
  readonly id: string;
  readonly name: string;
  readonly url: string;
}

export function graphsOf(schema: GraphQLSchema): Graph[] {
  const graphs = schema.getType("join__Graph");
  if (!isEnumType(graphs)) throw new LocumError("INVALID", "This is no supergraph: it has no join__Graph.");
  return graphs
    .getValues()
    .flatMap((value) => applied<Omit<Graph, "id">>("join__graph", value).map((each) => ({ ...each, id: value.name })));
}

/** The keys by which a subgraph can be asked for an entity. */
export function keysOf(schema: GraphQLSchema, type: string): { graph: string; key: string }[] {
  return applied<{ graph: string; key?: string; resolvable?: boolean }>("join__type", schema.getType(type)).flatMap(
    ({ graph, key, resolvable = true }) => (key !== undefined && resolvable ? [{ graph, key }] : []),
  );
}

interface JoinedField {
  readonly graph?: string;
  readonly requires?: string;
  readonly external?: boolean;
}

export interface Joined {
  /** `Type.field`. */
  readonly place: string;
  /** The ids of the graphs that resolve it. */
  readonly graphs: readonly string[];
  readonly requires: readonly string[];
}

export function fieldsOf(schema: GraphQLSchema): Joined[] {
  return Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((type) =>
      Object.values(type.getFields()).map((field) => {
        const own = applied<JoinedField>("join__field", field);
        // A field that an `@interfaceObject` adds is described on the interface alone.
        const inherited = type
          .getInterfaces()
          .flatMap((each) => applied<JoinedField>("join__field", each.getFields()[field.name]));
        const owners = own.length > 0 ? own : applied<JoinedField>("join__type", type);
        return {
          place: `${type.name}.${field.name}`,
          graphs: owners.flatMap(({ graph, external }) => (graph === undefined || external ? [] : [graph])),
          requires: [...own, ...inherited].flatMap(({ requires }) => requires ?? []),
        };
      }),
    );
}
