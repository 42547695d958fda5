import {
  getNamedType,
  getNullableType,
  isInputObjectType,
  isInterfaceType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
  Kind,
  parse,
  type GraphQLArgument,
  type GraphQLInputType,
  type GraphQLNamedType,
  type SelectionSetNode,
} from "graphql";
import { unenforceable } from "./marks.js";
import type { FieldPath } from "./template.js";

/** The fields of an object that a decision reads, each with those that it reads below. */
export type Needs = ReadonlyMap<string, Needs>;

export function needsOf(paths: readonly FieldPath[]): Needs {
  const names = new Set(paths.flatMap((path) => path.slice(0, 1)));
  const below = (name: string) => paths.filter(([first]) => first === name).map((path) => path.slice(1));
  return new Map([...names].map((name) => [name, needsOf(below(name))]));
}

export function parseFieldSet(text: string, what: string): SelectionSetNode {
  try {
    const [only, ...others] = parse(`{${text}\n}`, { noLocation: true }).definitions;
    if (only?.kind === Kind.OPERATION_DEFINITION && others.length === 0) return only.selectionSet;
  } catch {
    // Told below, in the directive's terms.
  }
  throw unenforceable(what, `has "${text}" where it needs fields, such as "amount owner { id }"`);
}

export function pathsIn({ selections }: SelectionSetNode, what: string): FieldPath[] {
  return selections.flatMap((each) => {
    if (each.kind !== Kind.FIELD || each.alias || each.arguments?.length || each.directives?.length) {
      throw unenforceable(what, "may name only plain fields, with no alias, argument, directive or fragment");
    }
    return (each.selectionSet ? pathsIn(each.selectionSet, what) : [[]]).map((rest) => [each.name.value, ...rest]);
  });
}

/** A path of `attrs` may pass through lists. One of a template leads to a single value. */
export function mustLeadToValue(from: GraphQLNamedType, path: FieldPath, single: boolean, what: string): void {
  let type = from;
  for (const name of path) {
    const field = isObjectType(type) || isInterfaceType(type) ? type.getFields()[name] : undefined;
    if (!field) throw unenforceable(what, `names the field ${name}, which ${type.name} does not have`);
    if (field.args.some(isRequiredArgument)) throw unenforceable(what, `names ${name}, which needs arguments`);
    if (single && isListType(getNullableType(field.type))) throw unenforceable(what, `names ${name}, which is a list`);
    type = getNamedType(field.type);
  }
  if (!isLeafType(type)) throw unenforceable(what, `names ${path.join(".")}, which is an object. Name a field of it`);
}

export function mustLeadToArgument(given: readonly GraphQLArgument[], path: FieldPath, what: string): void {
  let among: readonly { name: string; type: GraphQLInputType }[] = given;
  let type: GraphQLInputType | undefined;
  for (const name of path) {
    const found = among.find((each) => each.name === name);
    if (!found) throw unenforceable(what, `names the argument ${path.join(".")}, which the field does not have`);
    type = getNullableType(found.type);
    among = isInputObjectType(type) ? Object.values(type.getFields()) : [];
  }
  if (!isLeafType(type)) throw unenforceable(what, `names ${path.join(".")}, which is not a single value`);
}
