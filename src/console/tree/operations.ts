import { ABOVE, GRANT, LOSS, REFUSAL, TERMS } from "../api/fragments.js";
import { graphql } from "../api/graphql.js";

export const PATH = graphql(
  `
    query Path($id: ID!) {
      grant(id: $id) {
        path {
          ...GrantLine
        }
      }
    }
  `,
  [GRANT],
);

export const BELOW = graphql(`
  query Below($id: ID!) {
    grant(id: $id) {
      children(first: 1) {
        totalCount
      }
    }
  }
`);

export const CHILDREN = graphql(
  `
    query Children($id: ID!, $first: Int!, $search: String, $after: String) {
      grant(id: $id) {
        children(first: $first, search: $search, after: $after) {
          nodes {
            ...GrantLine
            children(first: 1) {
              totalCount
            }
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

export const SELECTED = graphql(
  `
    query Selected($id: ID!) {
      grant(id: $id) {
        ...GrantTerms
        width
        path {
          ...LinkAbove
        }
      }
    }
  `,
  [TERMS, ABOVE],
);

export const UPSTREAM = graphql(
  `
    query Upstream($id: ID!) {
      grant(id: $id) {
        path {
          ...GrantTerms
          width
        }
      }
    }
  `,
  [TERMS],
);

export const ALL_LOANS = graphql(
  `
    query AllLoans($search: String, $after: String) {
      grants(where: { kind: DELEGATION }, search: $search, first: 15, after: $after) {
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

export const BORROWED = graphql(
  `
    query Borrowed($search: String, $after: String) {
      me {
        grants(where: { kind: DELEGATION }, search: $search, first: 10, after: $after) {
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

const EFFECT = graphql(
  `
    fragment Effect on Outcome {
      ok
      refusals {
        ...Refused
      }
      losses(first: 8) @include(if: $dryRun) {
        nodes {
          ...LossLine
        }
        totalCount
      }
      marks: losses(grants: $drawn, first: 1000) @include(if: $dryRun) {
        nodes {
          whole
          permissionCount
          grant {
            id
          }
        }
      }
      stillHeldVia(first: 4) @include(if: $dryRun) {
        ...GrantLine
      }
    }
  `,
  [GRANT, LOSS, REFUSAL],
);

export const REVOKE = graphql(
  `
    mutation Revoke($input: RevokeInput!, $dryRun: Boolean!, $drawn: [ID!]) {
      outcome: revoke(input: $input, dryRun: $dryRun) {
        ...Effect
      }
    }
  `,
  [EFFECT],
);

export const SUSPEND = graphql(
  `
    mutation Suspend($input: SuspendInput!, $dryRun: Boolean!, $drawn: [ID!]) {
      outcome: suspend(input: $input, dryRun: $dryRun) {
        ...Effect
      }
    }
  `,
  [EFFECT],
);

export const RELINQUISH = graphql(
  `
    mutation Relinquish($input: GrantRef!, $dryRun: Boolean!, $drawn: [ID!]) {
      outcome: relinquish(input: $input, dryRun: $dryRun) {
        ...Effect
      }
    }
  `,
  [EFFECT],
);
