import { MapperKind, mapSchema } from "@graphql-tools/utils";
import {
  defaultFieldResolver,
  getNamedType,
  isAbstractType,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from "graphql";
import { isObject, LocumError, type JsonObject } from "../../engine/index.js";
import { tenantOf, type Locum } from "../../engine/library/locum.js";
import type { Guards } from "../directives/guards.js";
import { Judge, snapshotIfFresh, type Asker } from "../directives/judge.js";
import { tellingOfUnknown } from "../directives/unknown-permissions.js";
import { guardsOfSchema } from "./guards.js";
import { Warden, type FindEntity } from "./warden.js";

/** Someone whom your server has signed in. */
export interface Caller {
  readonly user: string;
  /** For `@requiresScopes`. */
  readonly scopes?: readonly string[] | undefined;
  /** Only what this person has lent the user counts. */
  readonly onBehalfOf?: string | null | undefined;
  /** The `purpose` of every check. */
  readonly purpose?: string | null | undefined;
  /** The `context` of every check. */
  readonly context?: JsonObject | undefined;
}

type Find<Context> = (key: Record<string, unknown>, context: Context, info: GraphQLResolveInfo) => unknown;

export interface ProtectOptions<Context> {
  /** Who is asking; null or undefined for nobody. If left out, it is the context's `user`: an id, or an object with one. */
  readonly caller?: (context: Context) => Caller | null | undefined;
  /** Finds the object for `@authorize(entity:)`, by type. A type's `__resolveReference` is used if it is not here. */
  readonly entities?: Readonly<Record<string, Find<Context>>>;
}

function userOfContext(context: unknown): Caller | undefined {
  const { user } = (context ?? {}) as { user?: unknown };
  const id: unknown = isObject(user) ? user.id : user;
  return typeof id === "string" ? { user: id } : undefined;
}

/** To the judge a null user is the operator, whom no context may stand for. */
function askerOf(caller: Caller | null | undefined): Asker | undefined {
  if (typeof caller?.user !== "string" || caller.user === "") return undefined;
  const { user, scopes, onBehalfOf, purpose, context } = caller;
  return { user, onBehalfOf, purpose, context, scopes: Array.isArray(scopes) ? new Set<string>(scopes) : undefined };
}

function entityFinder<Context>(guards: Guards, given: ProtectOptions<Context>["entities"] = {}): FindEntity {
  const finders = new Map<GraphQLObjectType, Find<Context>>();
  for (const { entity } of [...guards.values()].flatMap(({ onEntities }) => [...onEntities])) {
    const { apollo } = entity.extensions as { apollo?: { subgraph?: { resolveReference?: Find<Context> } } };
    const find = Object.hasOwn(given, entity.name) ? given[entity.name] : apollo?.subgraph?.resolveReference;
    if (!find) {
      throw new LocumError(
        "INVALID",
        `An @authorize names the entity ${entity.name}, so protect needs entities.${entity.name} to find one.`,
      );
    }
    finders.set(entity, find);
  }
  return ({ entity }, key, { context, info }) => finders.get(entity)?.(key, context as Context, info);
}

/**
 * A copy of the schema that enforces `@authenticated`, `@requiresScopes`, `@policy` and `@authorize`. Throws INVALID for
 * a directive that cannot be enforced.
 */
export function protect<Context = unknown>(
  schema: GraphQLSchema,
  locum: Locum,
  options: ProtectOptions<Context> = {},
): GraphQLSchema {
  const tenant = tenantOf(locum);
  const stray = Object.keys(options).find((key) => key !== "caller" && key !== "entities");
  if (stray !== undefined)
    throw new LocumError("INVALID", `protect takes the options caller and entities, not ${stray}.`);
  const { caller = userOfContext } = options;
  const guards = guardsOfSchema(schema);
  const onUnknownPermission = tellingOfUnknown((permission, message) => {
    process.emitWarning(`Locum: ${message}: ${JSON.stringify(permission)}`);
  });
  const judgeOf = (context: unknown) =>
    new Judge(snapshotIfFresh(tenant), askerOf(caller(context as Context)), onUnknownPermission);
  const warden = new Warden(guards, tenant, judgeOf, entityFinder(guards, options.entities));

  return mapSchema(schema, {
    [MapperKind.OBJECT_FIELD](config, name, typeName) {
      const parent = schema.getType(typeName) as GraphQLObjectType;
      const { type } = parent.getFields()[name] ?? config;
      const returned = getNamedType(type);
      const guard = guards.get(`${typeName}.${name}`);
      const sifts = isAbstractType(returned)
        ? schema.getPossibleTypes(returned).some((each) => guards.has(each.name))
        : (guards.get(returned.name)?.onObject.size ?? 0) > 0;
      if (!guard && !sifts) return config;

      const guarded =
        (resolve: GraphQLFieldResolver<unknown, unknown>, isStream: boolean): GraphQLFieldResolver<unknown, unknown> =>
        async (source, given, context, info) => {
          const call = { schema, context, info };
          const standIn = guard && (await warden.admit(guard, parent, source, given, call));
          if (standIn) return standIn.value;
          const value = resolve(source, given, context, info);
          return sifts && !isStream ? warden.sift(value, type, call) : value;
        };
      const { resolve = defaultFieldResolver, subscribe = defaultFieldResolver } = config;
      const stream = parent === schema.getSubscriptionType() && { subscribe: guarded(subscribe, true) };
      return { ...config, resolve: guarded(resolve, false), ...stream };
    },
  });
}
