import {
  getNamedType,
  isAbstractType,
  isCompositeType,
  isUnionType,
  Kind,
  print,
  type DirectiveNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLArgument,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLObjectType,
  type SelectionSetNode,
  type ValueNode,
} from "graphql";
import type { Guard } from "../directives/guards.js";
import { PRIVATE, type Supergraph } from "../supergraph/supergraph.js";

/** An argument, which subgraphs get as a variable, so that the value which is checked is the value which is sent. */
export interface Lifted {
  readonly variable: string;
  readonly definition: GraphQLArgument;
  readonly value: ValueNode;
}

/** A field of the client's operation, with fragments written out and `@skip` and `@include` applied. */
export interface Asked {
  readonly node: FieldNode;
  readonly name: string;
  /** Its key in the client's answer. */
  readonly key: string;
  /** Its key in the subgraphs' answers. One such key always means one field with one set of arguments. */
  readonly wire: string;
  /** The type that it was asked on, and those of its objects to which it applies. */
  readonly parent: GraphQLCompositeType;
  readonly on: readonly GraphQLObjectType[];
  /** Undefined for introspection. */
  readonly field: GraphQLField<unknown, unknown> | undefined;
  readonly given: readonly Lifted[];
  /** Those of the field on every type that it applies to. */
  readonly guards: readonly { readonly guard: Guard; readonly field: GraphQLField<unknown, unknown> }[];
  readonly below: readonly Asked[];
}

export function objectsOf({ schema }: Supergraph, type: GraphQLCompositeType): readonly GraphQLObjectType[] {
  return isAbstractType(type) ? schema.getPossibleTypes(type) : [type];
}

export const isCondition = ({ name }: DirectiveNode) => name.value === "skip" || name.value === "include";

function isIncluded(directives: readonly DirectiveNode[] | undefined, variables: Record<string, unknown>): boolean {
  return (directives ?? []).filter(isCondition).every(({ name, arguments: given }) => {
    const value = given?.[0]?.value;
    const holds =
      value?.kind === Kind.VARIABLE ? variables[value.name.value] : value?.kind === Kind.BOOLEAN && value.value;
    return (holds === true) === (name.value === "include");
  });
}

/** The operation must be valid, and its bulk within bounds. Of the variables, only conditions are read. */
export function askedIn(
  supergraph: Supergraph,
  root: { set: SelectionSetNode; type: GraphQLObjectType },
  fragments: ReadonlyMap<string, FragmentDefinitionNode>,
  variables: Record<string, unknown>,
): Asked[] {
  const lifted = new Map<string, Lifted>();
  const aliases = new Map<string, string>();

  function lift(definition: GraphQLArgument, value: ValueNode): Lifted {
    const fallback = value.kind === Kind.VARIABLE && definition.astNode?.defaultValue;
    const id = `${definition.name} ${String(definition.type)} ${print(value)} ${fallback ? print(fallback) : ""}`;
    const known = lifted.get(id) ?? { variable: `v${lifted.size}`, definition, value };
    lifted.set(id, known);
    return known;
  }

  function fieldOf(
    node: FieldNode,
    parent: GraphQLCompositeType,
    on: readonly GraphQLObjectType[],
    isRoot: boolean,
  ): Asked {
    const name = node.name.value;
    const key = node.alias?.value ?? name;
    const field = isUnionType(parent) ? undefined : parent.getFields()[name];
    const given = (field?.args ?? []).flatMap((definition) => {
      const argument = node.arguments?.find((each) => each.name.value === definition.name);
      return argument ? [lift(definition, argument.value)] : [];
    });
    let wire = name;
    if (key !== name || (given.length > 0 && !isRoot)) {
      const id = [key, name, ...given.map(({ variable }) => variable).sort()].join(" ");
      aliases.set(id, (wire = aliases.get(id) ?? `${PRIVATE}a${aliases.size}`));
    }
    const guards = on.flatMap((type) => {
      const guard = supergraph.guards.get(`${type.name}.${name}`);
      const own = type.getFields()[name];
      return guard && own ? [{ guard, field: own }] : [];
    });
    const type = field && getNamedType(field.type);
    const below =
      node.selectionSet && isCompositeType(type) ? collect(node.selectionSet, type, objectsOf(supergraph, type)) : [];
    return { node, name, key, wire, parent, on, field, given, guards, below };
  }

  function collect(
    set: SelectionSetNode,
    parent: GraphQLCompositeType,
    on: readonly GraphQLObjectType[],
    isRoot = false,
  ): Asked[] {
    return set.selections.flatMap((selection) => {
      if (!isIncluded(selection.directives, variables)) return [];
      if (selection.kind === Kind.FIELD) return [fieldOf(selection, parent, on, isRoot)];
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
      const type = fragment?.typeCondition ? supergraph.schema.getType(fragment.typeCondition.name.value) : parent;
      if (!fragment || !isCompositeType(type)) return [];
      const possible = new Set(objectsOf(supergraph, type));
      const narrowed = on.filter((each) => possible.has(each));
      return narrowed.length > 0 ? collect(fragment.selectionSet, type, narrowed, isRoot) : [];
    });
  }

  return collect(root.set, root.type, [root.type], true);
}

export function everyField(fields: readonly Asked[]): Asked[] {
  const all = [...fields];
  for (const { below } of all) for (const each of below) all.push(each);
  return all;
}

/** Those that share a key of the answer, in the answer's order. */
export function byKey(fields: readonly Asked[]): [Asked, ...Asked[]][] {
  const groups = new Map<string, [Asked, ...Asked[]]>();
  for (const asked of fields) {
    const group = groups.get(asked.key);
    if (group) group.push(asked);
    else groups.set(asked.key, [asked]);
  }
  return [...groups.values()];
}
