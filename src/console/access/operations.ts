import { GRANT } from "../api/fragments.js";
import { graphql } from "../api/graphql.js";

export const HELD = graphql(
  `
    query Held($search: String, $after: String) {
      me {
        grants(orderBy: ENDING, search: $search, first: 10, after: $after) {
          nodes {
            ...GrantLine
          }
          totalCount
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  `,
  [GRANT],
);

export const LENT = graphql(
  `
    query Lent($search: String, $after: String) {
      me {
        delegations(orderBy: ENDING, search: $search, first: 10, after: $after) {
          nodes {
            ...GrantLine
          }
          totalCount
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  `,
  [GRANT],
);

export const ENDING = graphql(
  `
    query Ending($before: DateTime!) {
      me {
        grants(where: { endsBefore: $before }, orderBy: ENDING, first: 5) {
          nodes {
            ...GrantLine
          }
          totalCount
        }
        delegations(where: { endsBefore: $before }, orderBy: ENDING, first: 5) {
          nodes {
            ...GrantLine
          }
          totalCount
        }
      }
    }
  `,
  [GRANT],
);

export const LENDABLE = graphql(`
  query Lendable {
    delegationOptions {
      source {
        id
      }
    }
  }
`);
