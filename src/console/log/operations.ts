import { GRANT } from "../api/fragments.js";
import { graphql, type ResultOf, type VariablesOf } from "../api/graphql.js";

export const EVENTS = graphql(
  `
    query Events($where: EventFilter, $search: String, $first: Int!, $after: String) {
      events(where: $where, search: $search, first: $first, after: $after) {
        nodes {
          revision
          at
          command
          summary
          actor {
            id
            name
          }
          actedAs {
            id
            name
          }
          refusals {
            code
            message
          }
          counts {
            created
            changed
            ended
          }
          created(first: 1) {
            ...GrantLine
            reason
          }
          changed(first: 1) {
            ...GrantLine
          }
          ended(first: 3) {
            ...GrantLine
          }
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [GRANT],
);

export type Event = ResultOf<typeof EVENTS>["events"]["nodes"][number];
export type Wanted = Pick<VariablesOf<typeof EVENTS>, "where" | "search">;

/** At most a hundred writes are stored together, and so share an instant. */
export const INPUTS = graphql(`
  query Inputs($where: EventFilter) {
    events(where: $where, first: 100) {
      nodes {
        revision
        input
      }
    }
  }
`);
