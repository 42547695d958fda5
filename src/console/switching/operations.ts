import { ABOVE, REFUSAL, TERMS } from "../api/fragments.js";
import { graphql, type ResultOf } from "../api/graphql.js";

export const SWITCHABLE = graphql(
  `
    query Switchable($after: String) {
      me {
        activatableGrants(first: 10, after: $after) {
          nodes {
            ...GrantTerms
            path {
              ...LinkAbove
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
  [TERMS, ABOVE],
);

export const SWITCHED_ON = graphql(`
  query SwitchedOn {
    me {
      sessions(first: 100) {
        nodes {
          id
          until
          activations {
            until
            reason
            grant {
              id
            }
          }
        }
      }
    }
  }
`);
export type Sessions = NonNullable<ResultOf<typeof SWITCHED_ON>["me"]>["sessions"]["nodes"];

export const OPEN = graphql(
  `
    mutation Open($input: OpenSessionInput!) {
      outcome: openSession(input: $input) {
        ok
        refusals {
          ...Refused
        }
      }
    }
  `,
  [REFUSAL],
);

export const ACTIVATE = graphql(
  `
    mutation Activate($input: ActivationInput!) {
      outcome: activate(input: $input) {
        ok
        refusals {
          ...Refused
        }
      }
    }
  `,
  [REFUSAL],
);

export const DEACTIVATE = graphql(
  `
    mutation Deactivate($input: ActivationInput!) {
      outcome: deactivate(input: $input) {
        ok
        refusals {
          ...Refused
        }
      }
    }
  `,
  [REFUSAL],
);

export const CLOSE = graphql(`
  mutation Close($id: ID!) {
    closeSession(input: { id: $id }) {
      ok
    }
  }
`);
