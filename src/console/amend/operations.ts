import { ABOVE, TERMS } from "../api/fragments.js";
import { graphql, type VariablesOf } from "../api/graphql.js";
import { MADE } from "../delegate/operations.js";

export const AMEND = graphql(
  `
    mutation Amend($input: AmendInput!, $dryRun: Boolean!) {
      outcome: amend(input: $input, dryRun: $dryRun) {
        ...Made
        changed(first: 20) {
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
export type AmendInput = VariablesOf<typeof AMEND>["input"];
