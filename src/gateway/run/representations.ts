import type {
  FetchNodePathSegment,
  FetchRewrite,
  FlattenNodePathSegment,
  RequiresSelection,
} from "@graphql-hive/router-query-planner";
import { isAbstractType, isObjectType, type GraphQLSchema } from "graphql";
import { isObject } from "../../engine/index.js";
import { read, type Data, type Fetched } from "./fetched.js";

// How a plan's paths, requirements and rewrites apply to the data that has come so far.

function isOfType(schema: GraphQLSchema, { __typename: name }: Data, condition: string): boolean {
  if (name === condition || name === undefined) return true;
  const [type, wanted] = [typeof name === "string" && schema.getType(name), schema.getType(condition)];
  return isAbstractType(wanted) && isObjectType(type) && schema.isSubType(wanted, type);
}

export function objectsAt(schema: GraphQLSchema, root: Data, path: readonly FlattenNodePathSegment[]): Data[] {
  const found = new Set<Data>();
  const walk = (value: unknown, index: number): void => {
    const segment = path[index];
    if (Array.isArray(value)) for (const each of value) walk(each, index);
    else if (!isObject(value)) return;
    else if (segment === undefined) found.add(value);
    else if (segment === "@") walk(value, index + 1);
    else if ("Field" in segment) walk(read(value, segment.Field), index + 1);
    else if (segment.TypeCondition.some((name) => isOfType(schema, value, name))) walk(value, index + 1);
  };
  walk(root, 0);
  return [...found];
}

/** Undefined if the object is of another type, or if something that the subgraph needs did not arrive. */
export function representationOf(
  schema: GraphQLSchema,
  fetched: Fetched,
  object: Data,
  requires: readonly RequiresSelection[],
  values: Readonly<Data>,
): Data | undefined {
  const copy = (value: unknown, selections: readonly RequiresSelection[] | undefined): unknown => {
    if (!selections?.length || value === null || value === undefined) return value;
    if (Array.isArray(value)) {
      const items = value.map((each) => copy(each, selections));
      return items.includes(undefined) ? undefined : items;
    }
    const into: Data = {};
    return isObject(value) && fill(into, value, selections) ? into : undefined;
  };
  const fill = (into: Data, from: Data, selections: readonly RequiresSelection[]): boolean =>
    selections.every((selection) => {
      if (selection.kind === "InlineFragment") {
        const { typeCondition, skipIf, includeIf } = selection;
        const isSkipped = (skipIf && values[skipIf] === true) || (includeIf && values[includeIf] !== true);
        return isSkipped || !isOfType(schema, from, typeCondition) || fill(into, from, selection.selections);
      }
      if (selection.kind !== "Field") return true;
      const value = copy(read(from, selection.name), selection.selections);
      if (value === undefined) return selection.name === "__typename" && from !== object;
      if (value === null && fetched.faultsAt(from, selection.name).length > 0) return false;
      fetched.merge(into, { [selection.alias ?? selection.name]: value });
      return true;
    });
  const representation = copy(object, requires) as Data | undefined;
  return representation?.__typename === undefined ? undefined : representation;
}

export function applyRewrites(
  schema: GraphQLSchema,
  data: unknown,
  rewrites: readonly FetchRewrite[] | undefined,
): void {
  const walk = (value: unknown, path: readonly FetchNodePathSegment[], change: (data: Data, key: string) => void) => {
    const [segment, ...rest] = path;
    if (Array.isArray(value)) for (const each of value) walk(each, path, change);
    else if (!isObject(value) || !segment) return;
    else if ("TypenameEquals" in segment) {
      if (segment.TypenameEquals.some((name) => isOfType(schema, value, name))) walk(value, rest, change);
    } else if (rest.length > 0) walk(read(value, segment.Key), rest, change);
    else change(value, segment.Key);
  };
  for (const rewrite of rewrites ?? []) {
    if ("KeyRenamer" in rewrite) {
      const { path, renameKeyTo } = rewrite.KeyRenamer;
      walk(data, path, (object, key) => {
        if (Object.hasOwn(object, key)) object[renameKeyTo] = object[key];
      });
    } else {
      const { path, setValueTo } = "ValueSetter" in rewrite ? rewrite.ValueSetter : rewrite;
      walk(data, path, (object, key) => (object[key] = setValueTo));
    }
  }
}
