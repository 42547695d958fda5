import {
  defaultFieldResolver,
  defaultTypeResolver,
  getNullableType,
  isAbstractType,
  isLeafType,
  isListType,
  isObjectType,
  Kind,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from "graphql";
import { certain } from "../../engine/index.js";
import { needsOf, type Needs } from "../directives/needs.js";
import type { Rule } from "../directives/rules.js";

/** One call of a resolver. `schema` is the one without guards, whose resolvers give the facts. */
export interface Call {
  readonly schema: GraphQLSchema;
  readonly context: unknown;
  readonly info: GraphQLResolveInfo;
}

export async function itemsOf(list: unknown): Promise<unknown[]> {
  if (typeof list !== "object" || list === null)
    throw new TypeError("A resolver gave no list where the schema has one.");
  if (Symbol.iterator in list) return [...(list as Iterable<unknown>)];
  const items: unknown[] = [];
  for await (const item of list as AsyncIterable<unknown>) items.push(item);
  return items;
}

export async function typeOf(object: unknown, type: GraphQLCompositeType, { schema, context, info }: Call) {
  if (!isAbstractType(type)) return type;
  const name = await (type.resolveType ?? defaultTypeResolver)(object, context, info, type);
  const found = schema.getType(name ?? "");
  return isObjectType(found) ? found : undefined;
}

/** As a client would get it, so that a rule reads the same here as behind the gateway. */
async function completed(promised: unknown, given: GraphQLOutputType, needs: Needs, call: Call): Promise<unknown> {
  const value: unknown = await promised;
  if (value instanceof Error) throw value;
  if (value === undefined || value === null) return null;
  const type = getNullableType(given);
  if (isListType(type))
    return Promise.all((await itemsOf(value)).map((each) => completed(each, type.ofType, needs, call)));
  if (isLeafType(type)) {
    const serialized: unknown = type.serialize(value);
    return typeof serialized === "object" ? JSON.parse(JSON.stringify(serialized)) : serialized;
  }
  const concrete = await typeOf(value, type as GraphQLCompositeType, call);
  if (!concrete) throw new TypeError(`An object of ${String(type)} has no type.`);
  return fieldsOf(value, concrete, needs, call);
}

function resolved(object: unknown, type: GraphQLObjectType, field: GraphQLField<unknown, unknown>, call: Call) {
  const { name, args, resolve = defaultFieldResolver, type: returnType } = field;
  const defaults = args.filter((each) => each.defaultValue !== undefined).map((each) => [each.name, each.defaultValue]);
  const fieldNodes = [{ kind: Kind.FIELD, name: { kind: Kind.NAME, value: name } } as const];
  const info = { ...call.info, fieldName: name, fieldNodes, parentType: type, returnType };
  return { value: resolve(object, Object.fromEntries(defaults), call.context, info), info };
}

async function fieldsOf(object: unknown, type: GraphQLObjectType, needs: Needs, call: Call) {
  const fields = Object.values(type.getFields()).filter(({ name }) => needs.has(name));
  const entries = fields.map(async (field) => {
    const { value, info } = resolved(object, type, field, call);
    const below = needs.get(field.name) ?? new Map();
    return [field.name, await completed(value, field.type, below, { ...call, info })] as const;
  });
  return Object.fromEntries(await Promise.all(entries));
}

/** What the rules read of an object, by its type's own resolvers. Undefined if one of them fails. */
export function factsOf(object: unknown, type: GraphQLObjectType, rules: Iterable<Rule>, call: Call): Promise<unknown> {
  return fieldsOf(object, type, needsOf([...rules].flatMap(({ reads }) => reads)), call).catch(() => undefined);
}

/** What the resolver of another field of the same object gives. */
export function siblingOf(object: unknown, type: GraphQLObjectType, name: string, call: Call): unknown {
  return resolved(object, type, certain(type.getFields()[name], "a sibling field"), call).value;
}
