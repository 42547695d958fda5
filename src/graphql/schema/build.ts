import "reflect-metadata";
import { isInterfaceType, isNonNullType, isObjectType, printSchema, type GraphQLArgument, type GraphQLSchema } from "graphql";
import { buildSchemaSync } from "type-graphql";
import { catalogueMutations } from "../catalogue/mutations.js";
import { CatalogueQueries } from "../catalogue/queries.js";
import { DecisionQueries } from "../decisions/queries.js";
import { GrantQueries } from "../grants/queries.js";
import { KeyResolvers } from "../tenants/keys.js";
import { TenantMutations } from "../tenants/tenants.js";
import { meterLists } from "../request/answer-budget.js";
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

let built: GraphQLSchema | undefined;

/** Its resolvers need a context from `createContext`. */
export function buildLocumSchema(): GraphQLSchema {
  if (built) return built;
  const schema = buildSchemaSync({
    resolvers: [
      CatalogueQueries,
      GrantQueries,
      DecisionQueries,
      KeyResolvers,
      TenantMutations,
      ...delegatingMutations,
      ...revokingMutations,
      ...administrationMutations,
      ...catalogueMutations,
      ...ruleMutations,
      ...sessionMutations,
    ],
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
  orderArguments(schema);
  meterLists(schema);
  return (built = schema);
}

/** The text of schema/locum.graphql. */
export function printLocumSchema(): string {
  return `# Written by \`npm run schema\`. Edit src/graphql instead.\n\n${printSchema(buildLocumSchema())}\n`;
}
