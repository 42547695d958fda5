import { BLOCK, GRANT } from "../api/fragments.js";
import { graphql, type ResultOf } from "../api/graphql.js";

/** With locum:check alone, nothing of another's grants may be read: then `$seesGrants` is false. */
const GROUNDS = graphql(
  `
    fragment Grounds on Decision {
      allowed
      explanation
      validUntil
      level
      via @include(if: $seesGrants) {
        id
        path {
          ...GrantLine
        }
      }
      misses @include(if: $seesGrants) {
        reason
        expression
        grant {
          ...GrantLine
        }
        block {
          ...BlockLine
        }
      }
    }
  `,
  [GRANT, BLOCK],
);
export type Grounds = ResultOf<typeof GROUNDS>;

export const CHECK = graphql(
  `
    query Check($input: CheckInput!, $seesGrants: Boolean!) {
      check(input: $input) {
        ...Grounds
      }
    }
  `,
  [GROUNDS],
);

export const CHECK_THEN = graphql(
  `
    query CheckThen($at: DateTime!, $input: CheckInput!, $seesGrants: Boolean!) {
      asOf(at: $at) {
        check(input: $input) {
          ...Grounds
        }
      }
    }
  `,
  [GROUNDS],
);

export const WHO_CAN = graphql(`
  query WhoCan(
    $permission: ID!
    $resource: ResourceInput
    $context: JSON
    $purpose: ID
    $at: DateTime
    $search: String
    $after: String
  ) {
    whoCan(
      permission: $permission
      resource: $resource
      context: $context
      purpose: $purpose
      at: $at
      search: $search
      first: 20
      after: $after
    ) {
      nodes {
        id
        name
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export const WHO_COULD = graphql(`
  query WhoCould(
    $permission: ID!
    $resource: ResourceInput
    $context: JSON
    $purpose: ID
    $at: DateTime!
    $search: String
    $after: String
  ) {
    asOf(at: $at) {
      whoCan(
        permission: $permission
        resource: $resource
        context: $context
        purpose: $purpose
        search: $search
        first: 20
        after: $after
      ) {
        nodes {
          id
          name
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

export const WHAT_CAN = graphql(`
  query WhatCan(
    $user: ID!
    $resource: ResourceInput
    $context: JSON
    $purpose: ID
    $at: DateTime
    $search: String
    $after: ID
  ) {
    whatCan(
      user: $user
      resource: $resource
      context: $context
      purpose: $purpose
      at: $at
      search: $search
      first: 21
      after: $after
    )
  }
`);

export const WHAT_COULD = graphql(`
  query WhatCould(
    $user: ID!
    $resource: ResourceInput
    $context: JSON
    $purpose: ID
    $at: DateTime!
    $search: String
    $after: ID
  ) {
    asOf(at: $at) {
      whatCan(
        user: $user
        resource: $resource
        context: $context
        purpose: $purpose
        search: $search
        first: 21
        after: $after
      )
    }
  }
`);

/** A page of twenty, out of a list that was asked for one more. */
export function pageOf(ids: readonly string[]) {
  const nodes = ids.slice(0, 20);
  return { nodes, pageInfo: { hasNextPage: ids.length > nodes.length, endCursor: nodes.at(-1) ?? null } };
}
