import { useAnswer } from "./asking.js";
import { graphql } from "./graphql.js";

const USERS = graphql(`
  query FindUsers($search: String) {
    users(search: $search, first: 12) {
      nodes {
        id
        name
      }
    }
  }
`);
const ROLES = graphql(`
  query FindRoles($search: String) {
    roles(search: $search, first: 12) {
      nodes {
        id
        name
      }
    }
  }
`);
const PERMISSIONS = graphql(`
  query FindPermissions($search: String, $grant: ID) {
    permissions(search: $search, grant: $grant, first: 20) {
      nodes {
        id
        name
      }
    }
  }
`);
const PURPOSES = graphql(`
  query FindPurposes($search: String) {
    purposes(search: $search, first: 12) {
      nodes {
        id
        name
      }
    }
  }
`);
const USER = graphql(`
  query NameUser($id: ID!) {
    user(id: $id) {
      id
      name
    }
  }
`);
const PERMISSION = graphql(`
  query NamePermission($id: ID!) {
    permission(id: $id) {
      id
      name
    }
  }
`);

export function useFoundUsers(search: string, enabled: boolean) {
  const { data, error, isFetching } = useAnswer(USERS, { search }, { enabled, keepsLast: true });
  return { items: data?.users.nodes, error, isSearching: isFetching };
}

export function useFoundRoles(search: string, enabled: boolean) {
  const { data, error, isFetching } = useAnswer(ROLES, { search }, { enabled, keepsLast: true });
  return { items: data?.roles.nodes, error, isSearching: isFetching };
}

export function useFoundPurposes(search: string, enabled: boolean) {
  const { data, error, isFetching } = useAnswer(PURPOSES, { search }, { enabled, keepsLast: true });
  return { items: data?.purposes.nodes, error, isSearching: isFetching };
}

/** Most organisations have none, and are spared the fields for them. */
export const useHasPurposes = () => Boolean(useFoundPurposes("", true).items?.length);

/** With a grant, only among those that it carries. */
export function permissionSearch(grant?: string) {
  return function useFoundPermissions(search: string, enabled: boolean) {
    const { data, error, isFetching } = useAnswer(PERMISSIONS, { search, grant }, { enabled, keepsLast: true });
    return { items: data?.permissions.nodes, error, isSearching: isFetching };
  };
}

/** The user whose id is in the address. One who is unknown, or has been removed, goes by that id. */
export function useNamedUser(id = "") {
  const { data } = useAnswer(USER, { id }, { enabled: id !== "" });
  return id ? (data?.user ?? { id, name: null }) : undefined;
}

export function useNamedPermission(id = "") {
  const { data } = useAnswer(PERMISSION, { id }, { enabled: id !== "" });
  return id ? (data?.permission ?? { id, name: null }) : undefined;
}
