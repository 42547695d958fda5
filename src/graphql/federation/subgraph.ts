import {
  buildASTSchema,
  isAbstractType,
  isInterfaceType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  print,
  type GraphQLAbstractType,
  type GraphQLInterfaceType,
  type GraphQLObjectType,
  type GraphQLScalarType,
  type GraphQLSchema,
  type GraphQLTypeResolver,
} from "graphql";
import { Grant } from "../grants/grants.js";
import type { Context } from "../request/context.js";
import { subgraphDocument } from "./document.js";
import { entityReader, SharedUser } from "./entities.js";
import { ROOT_TYPES, type Names } from "./names.js";

export interface Subgraph {
  readonly schema: GraphQLSchema;
  /** What `_service` answers. */
  readonly sdl: string;
}

function lendResolvers<Type extends GraphQLObjectType | GraphQLInterfaceType>(
  from: Type,
  to: Type,
  names: Names,
): void {
  for (const { name, resolve, subscribe } of Object.values(from.getFields())) {
    const field = to.getFields()[ROOT_TYPES.has(from.name) ? names.rootField(name) : name];
    Object.assign(field ?? {}, { resolve, subscribe, extensions: { apiName: `${from.name}.${name}` } });
  }
}

function renaming({ resolveType }: GraphQLAbstractType, names: Names): GraphQLTypeResolver<unknown, unknown> {
  const rename = (name: string | undefined) => name && names.type(name);
  return (...args) => {
    const name = resolveType?.(...args);
    return typeof name === "object" ? name.then(rename) : rename(name);
  };
}

/** Both routes run the API's own resolvers, so no rule can hold on one and not on the other. */
function lendBehaviour(api: GraphQLSchema, schema: GraphQLSchema, names: Names): void {
  for (const type of Object.values(api.getTypeMap())) {
    if (type.name.startsWith("__") || isSpecifiedScalarType(type)) continue;
    const twin = schema.getType(names.type(type.name));
    if (!twin) continue;
    if (isInterfaceType(type)) lendResolvers(type, twin as GraphQLInterfaceType, names);
    if (isObjectType(type)) lendResolvers(type, twin as GraphQLObjectType, names);
    else if (isAbstractType(type)) (twin as GraphQLAbstractType).resolveType = renaming(type, names);
    else if (isScalarType(type)) {
      const { serialize, parseValue, parseLiteral } = type;
      Object.assign(twin as GraphQLScalarType, { serialize, parseValue, parseLiteral });
    }
  }
}

export function subgraphOf(api: GraphQLSchema, names: Names, userType?: string): Subgraph {
  const document = subgraphDocument(api, names, userType);
  const sdl = `${print(document)}\n`;
  const schema = buildASTSchema(document, { assumeValidSDL: true });
  lendBehaviour(api, schema, names);

  const readEntities = entityReader(names, userType);
  const { _entities = {}, _service = {} } = schema.getQueryType()?.getFields() ?? {};
  Object.assign(_service, { resolve: () => ({ sdl }) });
  Object.assign(_entities, {
    resolve: (_: unknown, args: { representations: unknown[] }, { view }: Context) =>
      readEntities(args.representations, view),
  });
  const typeOfGrant = renaming(api.getType("Grant") as GraphQLAbstractType, names);
  (schema.getType("_Entity") as GraphQLAbstractType).resolveType = (entity: object, ...rest) => {
    if (entity instanceof SharedUser) return userType;
    // type-graphql names each type for its class.
    return entity instanceof Grant ? typeOfGrant(entity, ...rest) : names.type(entity.constructor.name);
  };
  return { schema, sdl };
}
