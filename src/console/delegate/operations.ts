import { ABOVE, GRANT, REFUSAL, TERMS } from "../api/fragments.js";
import { graphql, type ResultOf, type VariablesOf } from "../api/graphql.js";

export const OPTIONS = graphql(
  `
    query Options {
      delegationOptions {
        rule
        modes
        recipients
        whole
        maxFurtherSteps
        maxDuration
        latestUntil
        needsAcceptance
        approverCount
        requireReason
        source {
          ...GrantLine
        }
        approver {
          id
          name
        }
        topRoles {
          id
          name
        }
        abilities(first: 21) {
          id
          name
        }
        permissions(first: 21) {
          id
          name
        }
      }
    }
  `,
  [GRANT],
);
export type Option = ResultOf<typeof OPTIONS>["delegationOptions"][number];

export const PARTS = graphql(`
  query Parts($search: String) {
    delegationOptions {
      rule
      source {
        id
      }
      roles(search: $search, first: 13) {
        id
        name
      }
      abilities(search: $search, first: 13) {
        id
        name
      }
      permissions(search: $search, first: 13) {
        id
        name
      }
    }
  }
`);

export const CANDIDATES = graphql(`
  query Candidates($input: DelegateInput!, $search: String) {
    candidates(input: $input, search: $search, first: 8) {
      nodes {
        id
        name
      }
      pageInfo {
        hasNextPage
      }
    }
  }
`);

export const HOLDERS = graphql(`
  query Holders($search: String) {
    users(search: $search, first: 8) {
      totalCount
      nodes {
        id
        name
      }
    }
    groups(search: $search, first: 4) {
      nodes {
        id
        name
      }
    }
    roles(search: $search, first: 4) {
      nodes {
        id
        name
      }
    }
  }
`);

export const TEMPLATES = graphql(`
  query Templates($search: String, $first: Int!) {
    templates(search: $search, first: $first) {
      id
      name
      description
      input
      roles {
        id
        name
      }
      abilities {
        id
        name
      }
      permissions {
        id
        name
      }
      except {
        id
        name
      }
    }
  }
`);
export type Template = ResultOf<typeof TEMPLATES>["templates"][number];

export const MADE = graphql(
  `
    fragment Made on Outcome {
      ok
      warnings
      refusals {
        ...Refused
      }
      created {
        ...GrantTerms
        path {
          ...LinkAbove
        }
      }
    }
  `,
  [TERMS, ABOVE, REFUSAL],
);

export const DELEGATE = graphql(
  `
    mutation Delegate($input: DelegateInput!, $dryRun: Boolean!) {
      outcome: delegate(input: $input, dryRun: $dryRun) {
        ...Made
      }
    }
  `,
  [MADE],
);
export type DelegateInput = VariablesOf<typeof DELEGATE>["input"];
