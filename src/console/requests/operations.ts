import { ABOVE, GRANT, REFUSAL, TERMS } from "../api/fragments.js";
import { graphql } from "../api/graphql.js";
import { MADE } from "../delegate/operations.js";

export const REQUEST = graphql(
  `
    mutation Request($input: DelegateInput!, $dryRun: Boolean!) {
      outcome: request(input: $input, dryRun: $dryRun) {
        ...Made
      }
    }
  `,
  [MADE],
);

export const ITEMS = graphql(`
  query FindItems($search: String) {
    roles(search: $search, first: 6) {
      nodes {
        id
        name
      }
    }
    abilities(search: $search, first: 4) {
      nodes {
        id
        name
      }
    }
    permissions(search: $search, first: 10) {
      nodes {
        id
        name
      }
    }
  }
`);

export const ASKED = graphql(
  `
    query Asked($after: String) {
      requests(first: 10, after: $after) {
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
  `,
  [GRANT],
);

export const WITHDRAW = graphql(
  `
    mutation Withdraw($id: ID!) {
      outcome: relinquish(input: { id: $id }) {
        ok
        refusals {
          ...Refused
        }
      }
    }
  `,
  [REFUSAL],
);

export const TRY_APPROVING = graphql(
  `
    mutation TryApproving($id: ID!) {
      outcome: approve(input: { id: $id }, dryRun: true) {
        ...Made
        changed {
          ...GrantTerms
          path {
            ...LinkAbove
          }
        }
      }
    }
  `,
  [TERMS, ABOVE, MADE],
);
