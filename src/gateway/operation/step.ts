import { getNamedType, isCompositeType, type GraphQLObjectType } from "graphql";
import type { Guard } from "../directives/guards.js";
import type { Supergraph } from "../supergraph/supergraph.js";
import { everyField, objectsOf, type Asked, type Lifted } from "./asked.js";
import { Shape } from "./shape.js";

/** What is decided and fetched together: a whole query, or one root field of a mutation. It holds nothing of a caller. */
export interface Step {
  /** Tells it from every other, in the cache of plans. */
  readonly id: number;
  readonly root: GraphQLObjectType;
  readonly isMutation: boolean;
  readonly fields: readonly Asked[];
  readonly lifted: readonly Lifted[];
  readonly guardedFields: readonly Asked[];
  readonly guardedTypes: readonly { readonly type: GraphQLObjectType; readonly guard: Guard }[];
  /** Whether subgraphs may be asked for something that is then withheld. */
  readonly decidesOnObjects: boolean;
  readonly shape: Shape;
}

let steps = 0;

export function stepOf(supergraph: Supergraph, root: GraphQLObjectType, fields: readonly Asked[]): Step {
  const all = everyField(fields);
  const returned = new Set(all.map(({ field }) => getNamedType(field?.type)).filter(isCompositeType));
  const guardedTypes = [...new Set([...returned].flatMap((type) => objectsOf(supergraph, type)))].flatMap((type) => {
    const guard = supergraph.guards.get(type.name);
    return guard ? [{ type, guard }] : [];
  });
  const guardedFields = all.filter(({ guards }) => guards.length > 0);
  return {
    id: (steps += 1),
    root,
    isMutation: root === supergraph.schema.getMutationType(),
    fields,
    lifted: [...new Set(all.flatMap(({ given }) => given))],
    guardedFields,
    guardedTypes,
    decidesOnObjects:
      guardedTypes.some(({ guard }) => guard.onObject.size > 0) ||
      guardedFields.some(({ guards }) => guards.some(({ guard }) => guard.onObject.size > 0)),
    shape: new Shape(supergraph, fields),
  };
}
