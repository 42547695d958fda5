import { graphql } from "../api/graphql.js";

export const ROLES = graphql(`
  query Roles($search: String, $after: String) {
    list: roles(search: $search, first: 20, after: $after) {
      nodes {
        id
        name
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export const GROUPS = graphql(`
  query Groups($search: String, $after: String) {
    list: groups(search: $search, first: 20, after: $after) {
      nodes {
        id
        name
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export const ROLE_GRAPH = graphql(`
  query RoleGraph($around: ID, $first: Int!, $reads: Boolean!) {
    roleGraph(around: $around, steps: 2, first: $first) {
      nodes {
        role {
          id
          name
        }
        effectiveCount
        domains @include(if: $reads)
      }
      edges {
        senior
        junior
        kind
      }
      totalCount
    }
  }
`);

export const ROLE = graphql(`
  query Role($id: ID!, $reads: Boolean!) {
    roleGraph(around: $id, first: 1) {
      nodes {
        role {
          id
          name
          description
          juniors(first: 9) {
            id
            name
          }
          seniors(first: 9) {
            id
            name
          }
          abilities(first: 9) {
            id
            name
          }
        }
        directCount
        effectiveCount
        domains @include(if: $reads)
      }
    }
  }
`);

export const ROLE_PERMISSIONS = graphql(`
  query RolePermissions($id: ID!, $search: String, $after: String) {
    permissions(role: $id, search: $search, first: 10, after: $after) {
      nodes {
        id
        name
        delegable
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export const ADMIN_RULES = graphql(`
  query AdminRules {
    adminRules(first: 100) {
      nodes {
        id
        by {
          id
          name
        }
      }
    }
  }
`);

export const DOMAIN = graphql(`
  query Domain($id: ID!) {
    roleGraph(domain: $id, first: 9) {
      nodes {
        role {
          id
          name
        }
      }
      totalCount
    }
  }
`);

export const FINDINGS = graphql(`
  query Findings($role: ID, $search: String, $after: String) {
    findings(role: $role, search: $search, first: 10, after: $after) {
      nodes {
        kind
        message
        roles {
          id
          name
        }
        grant {
          id
        }
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export const GROUP_GRAPH = graphql(`
  query GroupGraph {
    groups(first: 24) {
      nodes {
        id
        name
        subgroups(first: 24) {
          id
          name
        }
      }
      totalCount
    }
  }
`);

export const GROUP = graphql(`
  query Group($id: ID!) {
    group(id: $id) {
      id
      name
      description
      supergroups(first: 7) {
        id
        name
      }
      subgroups(first: 13) {
        id
        name
      }
      grants(where: { kind: ASSIGNMENT }, first: 8) {
        nodes {
          __typename
          ... on Assignment {
            role {
              id
              name
            }
          }
        }
        totalCount
      }
    }
  }
`);

export const MEMBERS = graphql(`
  query Members($id: ID!, $search: String, $after: String) {
    group(id: $id) {
      members(search: $search, first: 10, after: $after) {
        nodes {
          id
          name
        }
        totalCount
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);
