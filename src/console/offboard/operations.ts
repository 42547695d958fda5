import { GRANT, LOSERS, LOSS, REFUSAL } from "../api/fragments.js";
import { graphql, type ResultOf, type VariablesOf } from "../api/graphql.js";

export const REVIEW = graphql(
  `
    mutation Review($input: OffboardInput!) {
      offboard(input: $input, dryRun: true) {
        ok
        warnings
        refusals {
          ...Refused
        }
        counts {
          created
          changed
          ended
        }
        created(first: 20) {
          ...GrantLine
        }
        changed(first: 20) {
          ...GrantLine
        }
      }
    }
  `,
  [GRANT, REFUSAL],
);
export type Leaving = VariablesOf<typeof REVIEW>["input"];
export type Review = ResultOf<typeof REVIEW>["offboard"];

export const ENDINGS = graphql(
  `
    mutation Endings($input: OffboardInput!, $after: String) {
      offboard(input: $input, dryRun: true) {
        losses(first: 20, after: $after) {
          nodes {
            ...LossLine
            ...Losers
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
  [LOSS, LOSERS],
);

export const OFFBOARD = graphql(
  `
    mutation Offboard($input: OffboardInput!) {
      offboard(input: $input) {
        ok
        refusals {
          ...Refused
        }
      }
    }
  `,
  [REFUSAL],
);
