import {
  getNamedType,
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLType,
} from "graphql";
import { coarseness, isCoarser, type Generalization } from "../../engine/index.js";
import { unenforceable } from "./marks.js";
import { mustLeadToValue } from "./needs.js";

/** A field that is answered with something coarser than its own value. */
export interface Blur {
  readonly level: Generalization;
  /** The field of the same object that stands in. Without one the answer is null. */
  readonly sibling: string | undefined;
}

/** `siblings` are for MEDIUM and for HIGH. Of two directives on one field, the coarser wins. */
export function blurred(soFar: Blur | undefined, level: Generalization, siblings: readonly string[]): Blur {
  return soFar && !isCoarser(level, soFar.level) ? soFar : { level, sibling: siblings[coarseness(level) - 1] };
}

function levelsOfList(type: GraphQLType): number {
  const bare = getNullableType(type);
  return isListType(bare) ? 1 + levelsOfList(bare.ofType) : 0;
}

/** Text and custom scalars take anything. */
function canCarry(type: GraphQLNamedType, other: GraphQLNamedType): boolean {
  if (type === other || (type.name === "Float" && other.name === "Int")) return true;
  return !isEnumType(type) && !["Int", "Float", "Boolean"].includes(type.name);
}

/** Throws INVALID unless each sibling has a value that the field's type can carry. */
export function mustStandIn(
  type: GraphQLObjectType,
  field: GraphQLField<unknown, unknown>,
  siblings: readonly string[],
  what: string,
): void {
  const named = getNamedType(field.type);
  if (!isLeafType(named)) throw unenforceable(what, "has generalize, so it must be on a field of a scalar or an enum");
  for (const name of siblings) {
    if (name === field.name) throw unenforceable(what, `generalizes ${name} to itself`);
    mustLeadToValue(type, [name], false, what);
    const other = type.getFields()[name]?.type ?? field.type;
    if (levelsOfList(other) === levelsOfList(field.type) && canCarry(named, getNamedType(other))) continue;
    throw unenforceable(what, `generalizes to ${name}, whose type ${String(other)} does not fit ${String(field.type)}`);
  }
}
