import { LINK } from "../support/subgraph.js";

/** ana may do everything, and lend it. ben and cai have nothing of their own. */
export const POLICY = {
  permissions: { address: {}, income: {}, look: {}, refund: { implies: ["look"] }, scan: {}, ask: {} },
  roles: { staff: { permissions: ["address", "income", "refund", "scan", "ask"] } },
  users: { ana: { roles: ["staff"], attrs: { credit: 2 } }, ben: {}, cai: {} },
  purposes: { delivery: {}, research: { includes: ["surveys"] }, surveys: {}, statistics: {} },
  disclosures: {
    a1: { permission: "address", purpose: "delivery", usefulUpTo: "LOW" },
    a2: { permission: "address", purpose: "research", level: "MEDIUM" },
    a3: { permission: "address", purpose: "statistics", level: "HIGH" },
    i1: { permission: "income", purpose: "delivery", level: "MAX" },
    i2: { permission: "income", purpose: "research", level: "MEDIUM" },
    i3: { permission: "income", purpose: "statistics", level: "HIGH" },
  },
  usageRules: {
    paid: {
      permission: "scan",
      before: "subject.attrs.credit >= 1",
      onStart: { "subject.credit": "subject.attrs.credit - 1" },
    },
  },
  delegationRules: { cover: { from: "staff" } },
};

export const HEAD = LINK.replace("key: String)", "key: String, amount: String, generalize: [String!])");

export const SDL = `${HEAD}
  scalar JSON
  type Query {
    patients: [Patient!]!
    desk: Desk
    ask(question: String): String @policy(policies: [["ask"]])
    addresses: [String] @policy(policies: [["address"]])
  }
  type Mutation {
    refund(id: ID!): Bill @authorize(permission: "refund", entity: "Bill", key: "{id}", amount: "total")
    tip(sum: Float): Boolean @authorize(permission: "refund", amount: "sum")
    desk: Desk
    reopen(id: ID!): Desk @authorize(permission: "refund", entity: "Bill", key: "{id}", amount: "total")
  }
  type Desk {
    refund(id: ID!): Bill @authorize(permission: "refund", entity: "Bill", key: "{id}", amount: "total")
    ask(question: String): String @policy(policies: [["ask"]])
    next: Desk
    ring: Boolean @policy(policies: [["ask"]])
  }
  type Patient @key(fields: "id") {
    id: ID!
    privacy: JSON @inaccessible
    address: String @authorize(permission: "address", resource: "patients/{id}", attrs: "privacy", generalize: ["city", "state"])
    city: String @inaccessible
    state: String @inaccessible
    income: String @authorize(permission: "income", generalize: ["band"])
    band: String @inaccessible
    door: String @authorize(permission: "address", resource: "patients/{id}")
    scans: [Scan!]!
  }
  type Scan @authorize(permission: "scan", resource: "scans/{id}") {
    id: ID!
    opinion: String @policy(policies: [["ask"]])
  }
  type Bill @key(fields: "id") @authorize(permission: "look", resource: "bills/{id}") { id: ID! total: Float }
`;

export function clinicData() {
  const scans = (...ids: string[]) => ids.map((id) => ({ id, opinion: "fine" }));
  const patients = [
    { id: "alice", address: "123 First St", city: "Seattle", state: "WA", income: "45,000", band: "40K-60K" },
    { id: "bob", address: "9 Elm Rd", city: "Salem", state: "OR", income: "70,000", band: "60K-80K" },
  ].map((patient, i) => ({
    ...patient,
    door: "red",
    privacy: i === 0 ? null : { delivery: { address: { level: "MEDIUM" } }, research: { address: { level: "HIGH" } } },
    scans: i === 0 ? scans("s1", "s2", "s3") : [],
  }));
  const totals = { small: 40, large: 70, negative: -5, unknown: null };
  const bill = ({ id }) => ({ id, total: totals[id] });
  const ran: string[] = [];
  const root = {
    patients,
    addresses: patients.map(({ address }) => address),
    ask: ({ question }) => (ran.push(question), "yes"),
    refund: ({ id }) => (ran.push(id), bill({ id })),
    tip: ({ sum }) => !!ran.push(`tip ${sum}`),
    ring: () => !!ran.push("ring"),
    desk: () => root,
    next: () => root,
    reopen: () => root,
  };
  return { root, bill, ran };
}
