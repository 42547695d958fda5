// Two services of a supergraph that has its own User, Role, me and PageInfo, as most do.
const LINK =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@interfaceObject"])';

const USERS = [
  { id: "ana", email: "ana@example.com", role: "STAFF" },
  { id: "ben", email: "ben@example.com", role: "STAFF" },
  { id: "visitor", email: "visitor@example.com", role: "GUEST" },
];

export const accounts = (userType = "User") => ({
  sdl: `${LINK}
    scalar DateTime
    scalar JSON
    enum Role { STAFF GUEST }
    type PageInfo { more: Boolean! }
    type ${userType} @key(fields: "id") { id: ID! email: String! role: Role! joined: DateTime settings: JSON }
    type UserConnection { nodes: [${userType}!]! pageInfo: PageInfo! }
    type Query { me: ${userType} user(id: ID!): ${userType} users: UserConnection! }
    type Mutation { delegate(id: ID!): Boolean }`,
  resolvers: {
    Query: { me: () => USERS[1], users: () => ({ nodes: USERS, pageInfo: { more: false } }) },
    [userType]: { __resolveReference: ({ id }) => USERS.find((user) => user.id === id) },
  },
});

/** It names Locum's entities, by the names that `prefix` gives them. */
export const invoices = (userType = "User", prefix = "Locum") => ({
  sdl: `${LINK}
    type ${userType} @key(fields: "id", resolvable: false) { id: ID! }
    type ${prefix}Grant @key(fields: "id") @interfaceObject { id: ID! }
    type Invoice @key(fields: "id") { id: ID! approver: ${userType}! approvedUnder: ${prefix}Grant }
    type Query { invoices: [Invoice!]! }`,
  resolvers: {
    Query: { invoices: () => [{ id: "17", approver: { id: "ben" }, approvedUnder: { id: "cover" } }] },
  },
});
