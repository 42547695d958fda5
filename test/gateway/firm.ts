import { pino } from "pino";
import { applyDocument, OPERATOR, openEngine } from "../../src/engine/index.js";
import { serveGateway } from "../../src/http/gateway-route.js";
import { startServer } from "../../src/http/index.js";
import { LINK, startSubgraph } from "../support/subgraph.js";

export const DENIED = "UNAUTHORIZED_FIELD_OR_TYPE";

/** ana manages eu, cai reads everywhere, hal sees pay and notes, ben has nothing, and off is disabled. */
export const POLICY = {
  locum: 1,
  permissions: { read: {}, approve: { implies: ["read"] }, pay: {}, notes: {}, audit: {}, night: {} },
  roles: {
    manager: { permissions: ["read"], conditional: { approve: "resource.attrs.amount <= 1000" } },
    clerk: { permissions: ["read"], conditional: { night: "context.shift == 'night'" } },
    hr: { permissions: ["pay"] },
    coach: { permissions: ["notes"] },
  },
  users: {
    ana: {},
    ben: {},
    dot: { roles: ["clerk"] },
    "bé/n": {},
    cai: { roles: ["clerk"] },
    hal: { roles: ["hr"] },
    off: { disabled: true, roles: ["hr"] },
  },
  assignments: {
    a: { to: { user: "ana" }, role: "manager", scope: "eu" },
    d: { to: { user: "dot" }, role: "coach", scope: "people/ana" },
    h: { to: { user: "hal" }, role: "coach", scope: "people/ana" },
  },
  delegationRules: { cover: { from: "manager" }, reading: { from: "clerk" } },
};

export const INVOICES = [
  { __typename: "Invoice", id: "1", region: "us", amount: 7001, title: "us-one", owner: { id: "cai" } },
  { __typename: "Invoice", id: "2", region: "eu", amount: 20, title: "eu-two", owner: { id: "ana" } },
  { __typename: "Invoice", id: "3", region: "eu/x", amount: 7003, title: "odd-three", owner: { id: "ana" } },
  { __typename: "Invoice", id: "4", region: "eu", amount: 4000, title: "eu-four", owner: { id: "ben" } },
];

export const PEOPLE = [
  {
    __typename: "User",
    id: "ana",
    name: "ben",
    salary: 900,
    notes: "ana-notes",
    email: "ana@example.com",
    level: "HIGH",
    iban: "DE1",
  },
  {
    __typename: "User",
    id: "ben",
    name: "ana",
    salary: 800,
    notes: "ben-notes",
    email: "ben@example.com",
    level: "LOW",
    iban: "DE2",
  },
  {
    __typename: "User",
    id: "cai",
    name: "cai",
    salary: 700,
    notes: "cai-notes",
    email: "cai@example.com",
    level: "LOW",
    iban: "DE3",
  },
];

export const BILLING = `${LINK}
  type Query {
    invoices(first: Int): [Invoice!]
    invoice(id: ID!): Invoice
    pages: [[Invoice]]
    search: [Found]
    documents: [Document]
    report(region: String = "us"): String @authorize(permission: "read", resource: "{region}/report")
    file(input: Where!): String @authorize(permission: "read", resource: "{input.path*}")
    motto: String
    both: String @policy(policies: [["pay", "read"], ["audit"]])
    either: String @policy(policies: [["pay"], ["read"]])
    typo: String @policy(policies: [["raed"]])
    night: String @policy(policies: [["night"]])
    scoped: String @requiresScopes(scopes: [["a", "b"], ["c"]])
    member: String @authenticated
  }
  input Where { path: String }
  type Mutation {
    approve(id: ID!): Invoice @authorize(permission: "approve", entity: "Invoice", key: "{id}")
    setAmount(id: ID!, amount: Int!): Boolean
    payAll: Boolean @policy(policies: [["pay"]])
    strict: Boolean! @policy(policies: [["pay"]])
  }
  type Subscription { paid: ID }
  interface Document { id: ID! title: String }
  union Found = Invoice | Memo | Vault
  type Invoice implements Document @key(fields: "id") @authorize(permission: "read", resource: "{region}/{id}", attrs: "amount") {
    id: ID!
    region: ID!
    amount: Int!
    title: String
    owner: User
    check: String!
    stamp: String
  }
  type Memo implements Document { id: ID! title: String }
  type Vault @policy(policies: [["pay"]]) { code: String }
  type User @key(fields: "id") {
    id: ID!
    notes: String @external
    salary: Int @external
    summary: String @requires(fields: "notes")
    bonus: Int @requires(fields: "salary") @policy(policies: [["pay"]])
    invoices: [Invoice]
  }
`;

export const STAFF = `${LINK}
  type Query { users: [User] }
  scalar Iban @policy(policies: [["pay"]])
  enum Level @authenticated { LOW HIGH }
  type User @key(fields: "id") {
    id: ID!
    name: String
    email: String @authenticated
    salary: Int @policy(policies: [["pay"]])
    notes: String @authorize(permission: "notes", resource: "people/{id}")
    iban: Iban
    level: Level
  }
`;

export const MEMO = { __typename: "Memo", id: "m", title: "memo" };
export const VAULT = { __typename: "Vault", code: "vault-code" };

/** Every invoice's `check` and `stamp` fail, with a message that tells its title. */
export function firmData() {
  const failing = (title: string) => () => {
    throw new Error(`${title} is faulty`);
  };
  const invoices = INVOICES.map((each) => ({
    ...each,
    owner: { ...each.owner, invoices: () => ownedBy(each.owner.id) },
    check: failing(each.title),
    stamp: failing(each.title),
  }));
  const ownedBy = (id: string) => invoices.filter(({ owner }) => owner.id === id);
  const invoice = ({ id }) => invoices.find((each) => each.id === id);
  const ran: string[] = [];
  const words = Object.fromEntries(
    ["motto", "both", "either", "typo", "night", "scoped", "member"].map((name) => [name, `${name}!`]),
  );
  const root = {
    ...words,
    invoices,
    invoice,
    pages: [invoices.slice(0, 2), null, [null, ...invoices.slice(2)]],
    search: [invoices[0], VAULT, invoices[1], MEMO],
    documents: [invoices[0], MEMO, invoices[1]],
    report: ({ region }) => `report of ${region}`,
    file: ({ input }) => `file ${input.path}`,
    approve: ({ id }) => (ran.push(`approve ${id}`), invoice({ id })),
    setAmount: ({ id, amount }) => !!Object.assign(invoice({ id }), { amount }),
    payAll: () => !!ran.push("payAll"),
    strict: () => !!ran.push("strict"),
  };
  return { root, invoices, invoice, ran };
}

/** A gateway on loopback, in memory, with POLICY. */
export async function startGateway(
  supergraph,
  { limits = {}, oidc = undefined, logDecisions = undefined, policy = POLICY, ...settings } = {},
) {
  const engine = await openEngine();
  const tenant = await engine.tenant("default");
  const { refusals } = await applyDocument(tenant, OPERATOR, policy, { mode: "MERGE" });
  if (refusals.length > 0) throw new Error(JSON.stringify(refusals));
  const lines: string[] = [];
  const log = pino({ level: "info" }, { write: (line) => void lines.push(line) });
  const defaults = { deadline: 20_000, pollInterval: 600_000, tenants: ["default"], context: [] };
  const serveApi = serveGateway({ supergraph, ...defaults, ...settings });
  const server = await startServer({
    engine,
    host: "127.0.0.1",
    port: 0,
    operatorKey: "operator",
    limits,
    log,
    oidc,
    logDecisions,
    serveApi,
  }).catch(async (error) => {
    await engine.close();
    throw error;
  });
  const keys = new Map<string, string>();

  /** `who` is a user, who gets a key; or null, for nobody; or headers. */
  async function ask(who, query: string, variables?, more = {}) {
    if (typeof who === "string" && !keys.has(who))
      keys.set(who, (await tenant.createKey(OPERATOR, { user: who })).key.secret);
    const headers = typeof who === "string" ? { authorization: `Bearer ${keys.get(who)}` } : who;
    const response = await fetch(`${server.url}/graphql`, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers, ...more },
      body: JSON.stringify({ query, variables }),
    });
    const text = await response.text();
    const { data, errors = [] } = JSON.parse(text);
    const faults = errors.map(({ path = [], extensions }) => `${path.join(".")} ${extensions.code}`.trim());
    return { status: response.status, text, data, errors, faults };
  }

  return {
    engine,
    tenant,
    server,
    lines,
    ask,
    async close() {
      await server.close();
      await engine.close();
    },
  };
}

export async function startFirm(settings = {}) {
  const { root, invoices, invoice, ran } = firmData();
  const billing = await startSubgraph(BILLING, root, {
    Invoice: invoice,
    User: ({ id, notes, salary }) => ({
      id,
      summary: `about ${notes}`,
      bonus: salary / 10,
      invoices: invoices.filter(({ owner }) => owner.id === id),
    }),
  });
  const staff = await startSubgraph(
    STAFF,
    { users: PEOPLE },
    { User: ({ id }) => PEOPLE.find((each) => each.id === id) },
  );
  const subgraphs = Object.entries({ billing, staff }).map(([name, { url }]) => ({ name, url }));
  const gateway = await startGateway({ subgraphs }, settings);
  return {
    ...gateway,
    billing,
    staff,
    ran,
    forget() {
      for (const each of [billing.requests, staff.requests, ran]) each.length = 0;
      billing.instead = staff.instead = undefined;
      invoices.forEach((each, index) => (each.amount = INVOICES[index].amount));
    },
    async close() {
      await gateway.close();
      await Promise.all([billing.close(), staff.close()]);
    },
  };
}
