import { LOSERS, LOSS, REFUSAL } from "../api/fragments.js";
import { graphql, type ResultOf } from "../api/graphql.js";

export const POLICY = graphql(`
  query Policy($section: String!, $search: String, $first: Int!, $after: ID) {
    policy(sections: [$section], search: $search, first: $first, after: $after)
  }
`);

export const TRY_POLICY = graphql(
  `
    mutation TryPolicy($document: JSON!) {
      applyPolicy(input: { document: $document }, dryRun: true) {
        ok
        revision
        warnings
        refusals {
          ...Refused
        }
        counts {
          ended
        }
        entries(first: 50) {
          nodes {
            section
            id
            effect
            fields
          }
          totalCount
        }
        losses(first: 50) {
          nodes {
            ...LossLine
            ...Losers
          }
          totalCount
        }
      }
    }
  `,
  [LOSS, LOSERS, REFUSAL],
);
export type Trial = ResultOf<typeof TRY_POLICY>["applyPolicy"];

export const APPLY_POLICY = graphql(
  `
    mutation ApplyPolicy($document: JSON!, $ifRevision: Revision!, $maxEnded: Int!) {
      applyPolicy(input: { document: $document, ifRevision: $ifRevision, maxEnded: $maxEnded }) {
        ok
        refusals {
          ...Refused
        }
      }
    }
  `,
  [REFUSAL],
);
