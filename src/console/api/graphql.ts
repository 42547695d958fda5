import { initGraphQLTada } from "gql.tada";
import type { introspection } from "./schema.js";

/** Parses an operation, and gives it the types that follow from schema/locum.graphql. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; Duration: string; Revision: string; JSON: unknown };
}>();

export type { ResultOf, TadaDocumentNode as Operation, VariablesOf } from "gql.tada";
