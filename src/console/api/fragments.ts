import { graphql, type ResultOf } from "./graphql.js";

export const HOLDER = graphql(`
  fragment HolderName on Holder {
    __typename
    ... on User {
      id
      name
    }
    ... on Group {
      id
      name
    }
    ... on Role {
      id
      name
    }
  }
`);
export type Holder = ResultOf<typeof HOLDER>;

/** Enough to say in a line who has what, from whom and until when. */
export const GRANT = graphql(
  `
    fragment GrantLine on Grant {
      __typename
      id
      state
      endReason
      endedAt
      scope
      until
      when
      inForce
      maxActivation
      allowances {
        id
        uses
        amount
        usesLeft
        amountLeft
      }
      periods {
        from
        until
      }
      recurrence {
        start
        rrule
        duration
        end
        timeZone
      }
      holder {
        ...HolderName
      }
      ... on Assignment {
        role {
          id
          name
        }
        activation
      }
      ... on Delegation {
        delegator {
          id
          name
        }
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
        mode
        furtherSteps
        acceptance
        approval
        approverCount
        approvals {
          at
          by {
            id
            name
          }
        }
        purposes
        level
        allowance {
          id
          uses
          amount
        }
        isRequest
        requestedFor
        requestExpiresAt
        amends
        approver {
          id
          name
        }
      }
    }
  `,
  [HOLDER],
);
export type Grant = ResultOf<typeof GRANT>;
export type Delegation = Extract<Grant, { __typename: "Delegation" }>;

/** Of a grant further up a path, what binds those below it without being among their own terms. */
export const ABOVE = graphql(`
  fragment LinkAbove on Grant {
    __typename
    when
    recurrence {
      start
      rrule
      duration
      end
      timeZone
    }
    ... on Delegation {
      rule
      hasRuleCondition
      kept {
        when
        ruleWhen
        recurrence {
          start
          rrule
          duration
          end
          timeZone
        }
      }
    }
  }
`);
export type LinkAbove = ResultOf<typeof ABOVE>;

export const TERMS = graphql(
  `
    fragment GrantTerms on Grant {
      __typename
      ...GrantLine
      ...LinkAbove
      createdAt
      reason
      createdBy {
        id
        name
      }
      carries(first: 9) {
        id
        name
      }
      ... on Delegation {
        where
        approverWhere
        actions
        excluded(first: 9) {
          id
          name
        }
        onwardTo {
          allOf {
            id
            name
          }
          anyOf {
            id
            name
          }
          noneOf {
            id
            name
          }
          groups {
            id
            name
          }
          where
        }
        ticket {
          maxActivations
          per
          spent
          whileActive {
            user {
              id
              name
            }
            role {
              id
              name
            }
          }
          whileInactive {
            user {
              id
              name
            }
            role {
              id
              name
            }
          }
        }
      }
    }
  `,
  [GRANT, ABOVE],
);
export type GrantTerms = ResultOf<typeof TERMS>;

export const REFUSAL = graphql(`
  fragment Refused on Refusal {
    code
    message
    path
    rule
    users {
      id
      name
    }
    permissions {
      id
      name
    }
  }
`);
export type Refusal = ResultOf<typeof REFUSAL>;

export const BLOCK = graphql(
  `
    fragment BlockLine on Block {
      id
      scope
      until
      reason
      actions
      holder {
        ...HolderName
      }
      createdBy {
        id
        name
      }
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
    }
  `,
  [HOLDER],
);
export type Block = ResultOf<typeof BLOCK>;

export const LOSS = graphql(
  `
    fragment LossLine on Loss {
      whole
      permissionCount
      grant {
        ...GrantLine
      }
      roles(first: 4) {
        id
        name
      }
      permissions(first: 4) {
        id
        name
      }
    }
  `,
  [GRANT],
);
export type Loss = ResultOf<typeof LOSS>;

/** Of a grant to a group or role, it needs locum:read. */
export const LOSERS = graphql(`
  fragment Losers on Loss {
    users(first: 3) {
      nodes {
        id
        name
      }
      totalCount
    }
  }
`);
export type Losers = ResultOf<typeof LOSERS>;
