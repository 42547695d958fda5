import type { GraphQLField } from "graphql";

/** What one route calls the API's types and root fields. */
export interface Names {
  type(name: string): string;
  rootField(name: string): string;
}

export const ROOT_TYPES = new Set(["Query", "Mutation"]);
const STANDARD_TYPES = new Set([...ROOT_TYPES, "Subscription", "ID", "String", "Int", "Float", "Boolean"]);

export const OWN_NAMES: Names = { type: (name) => name, rootField: (name) => name };

export const PREFIXED_NAMES: Names = {
  type: (name) => (STANDARD_TYPES.has(name) ? name : `Locum${name}`),
  rootField: (name) => `locum${name.charAt(0).toUpperCase()}${name.slice(1)}`,
};

export const DEFAULT_USER_TYPE = "User";

/** Why the supergraph's user entity cannot have this name, if it cannot. */
export function userTypeFault(name: string): string | undefined {
  if (!/^[A-Za-z]\w*$/.test(name)) return "It must be a GraphQL name that begins with a letter, such as Account.";
  if (STANDARD_TYPES.has(name) || /^(Locum|(link|federation|join)__)/.test(name)) {
    return "That name belongs to GraphQL, to Federation or to Locum's own types.";
  }
  return undefined;
}

/** `Query.users` for that field, whatever a route calls it. Limits go by this name. */
export function apiNameOf(field: GraphQLField<unknown, unknown>): string {
  return (field.extensions.apiName as string | undefined) ?? field.name;
}
