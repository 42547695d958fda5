import "reflect-metadata";
import { isInterfaceType, isNonNullType, isObjectType, type GraphQLArgument, type GraphQLSchema } from "graphql";
import { buildSchemaSync, type PubSub } from "type-graphql";
import { LocumError } from "../../engine/index.js";
import { askingMutations } from "../asking/mutations.js";
import { AskingQueries } from "../asking/queries.js";
import { catalogueMutations } from "../catalogue/mutations.js";
import { CatalogueQueries } from "../catalogue/queries.js";
import { ViewerQueries } from "../catalogue/viewer.js";
import { DecisionQueries, DIRECT_RESOLVERS } from "../decisions/queries.js";
import { DEFAULT_USER_TYPE, OWN_NAMES, PREFIXED_NAMES, userTypeFault, type Names } from "../federation/names.js";
import { subgraphOf, type Subgraph } from "../federation/subgraph.js";
import { GrantQueries } from "../grants/queries.js";
import { HistoryQueries } from "../history/queries.js";
import { HistorySubscriptions } from "../history/subscription.js";
import { PlanQueries } from "../planning/plans.js";
import { PurposeQueries } from "../purposes/queries.js";
import { ruleQueries } from "../rules/queries.js";
import { FindingQueries } from "../review/findings.js";
import { RoleGraphQueries } from "../review/role-graph.js";
import { SessionQueries } from "../sessions/queries.js";
import { TemplateQueries } from "../templates/templates.js";
import { KeyResolvers } from "../tenants/keys.js";
import { TenantMutations } from "../tenants/tenants.js";
import { meterLists } from "../request/answer-budget.js";
import { usageMutations } from "../usage/mutations.js";
import { UseQueries } from "../usage/queries.js";
import { administrationMutations } from "../writes/administration.js";
import { delegatingMutations } from "../writes/delegating.js";
import { revokingMutations } from "../writes/revoking.js";
import { ruleMutations } from "../writes/rules.js";
import { sessionMutations } from "../writes/sessions.js";

const LAST = ["atLeast", "first", "after"];
const rankOf = ({ name, type }: GraphQLArgument) => (isNonNullType(type) ? -2 : LAST.indexOf(name));

/** type-graphql lists parameters backwards. A reader wants what is required first, and paging last. */
function orderArguments(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (type.name.startsWith("__") || !(isObjectType(type) || isInterfaceType(type))) continue;
    for (const field of Object.values(type.getFields())) field.args = field.args.toSorted((a, b) => rankOf(a) - rankOf(b));
  }
}

function buildApi(): GraphQLSchema {
  const schema = buildSchemaSync({
    resolvers: [
      ViewerQueries,
      CatalogueQueries,
      GrantQueries,
      AskingQueries,
      SessionQueries,
      UseQueries,
      ...ruleQueries,
      RoleGraphQueries,
      FindingQueries,
      TemplateQueries,
      PurposeQueries,
      PlanQueries,
      DecisionQueries,
      HistoryQueries,
      HistorySubscriptions,
      KeyResolvers,
      TenantMutations,
      ...delegatingMutations,
      ...askingMutations,
      ...revokingMutations,
      ...administrationMutations,
      ...catalogueMutations,
      ...ruleMutations,
      ...sessionMutations,
      ...usageMutations,
    ],
    // type-graphql asks for one, though it calls none for a field that has its own `subscribe`.
    pubSub: {} as PubSub,
    validate: false,
    skipCheck: true,
  });
  // type-graphql has no way to describe the root types.
  Object.assign(schema.getQueryType() ?? {}, {
    description: "Questions about one tenant. A list is sorted by id unless its description says otherwise.",
  });
  Object.assign(schema.getMutationType() ?? {}, {
    description: "Writes. Each is made whole or refused whole, and those of one operation run in turn.",
  });
  for (const [name, resolve] of Object.entries(DIRECT_RESOLVERS)) {
    Object.assign(schema.getQueryType()?.getFields()[name] ?? {}, { resolve });
  }
  Object.assign(schema.getSubscriptionType() ?? {}, {
    description: "Served as Server-Sent Events, to a POST that accepts text/event-stream.",
  });
  orderArguments(schema);
  return schema;
}

let api: GraphQLSchema | undefined;
const built = new Map<string | undefined, Subgraph>();

function served(names: Names, userType?: string): Subgraph {
  let subgraph = built.get(userType);
  if (!subgraph) {
    const fault = userType === undefined ? undefined : userTypeFault(userType);
    if (fault) throw new LocumError("INVALID", `The user entity cannot be called "${userType ?? ""}". ${fault}`);
    subgraph = subgraphOf((api ??= buildApi()), names, userType);
    meterLists(subgraph.schema);
    built.set(userType, subgraph);
  }
  return subgraph;
}

export interface SubgraphOptions {
  /** What the other subgraphs call their user entity. Left out: User. */
  readonly userType?: string | undefined;
}

/** The schema of /graphql. Its resolvers need a context from `createContext`. */
export function buildLocumSchema(): GraphQLSchema {
  return served(OWN_NAMES).schema;
}

/** The schema of /subgraph: the API with prefixed names. */
export function buildSubgraphSchema({ userType = DEFAULT_USER_TYPE }: SubgraphOptions = {}): GraphQLSchema {
  return served(PREFIXED_NAMES, userType).schema;
}

/** What a composer needs of /subgraph. */
export function subgraphSdl({ userType = DEFAULT_USER_TYPE }: SubgraphOptions = {}): string {
  return served(PREFIXED_NAMES, userType).sdl;
}

/** The files of schema/, by name. */
export function printSchemaFiles(): Record<string, string> {
  const heading = "# Written by `npm run schema`. Edit src/graphql instead.\n\n";
  return { "locum.graphql": heading + served(OWN_NAMES).sdl, "subgraph.graphql": heading + subgraphSdl() };
}
