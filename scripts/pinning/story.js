// What a release is given to store: something of every table, and of every way in which a record is kept.
// A pinned release keeps its own copy of the questions, so this may change freely. Add to it with each stored feature.

export const START = Date.parse("2024-03-04T09:00:00Z");

export const POLICY = {
  permissions: {
    read: { name: "Read", description: "See an invoice." },
    approve: { implies: ["read"] },
    pay: { requires: "to.attrs.trained == true" },
    seal: { delegable: false },
    refund: { requiresIfPermanent: "to.attrs.grade > 2" },
    fax: {},
    wire: { sensitivity: "HIGH" },
  },
  abilities: { settle: { permissions: ["pay", "read"] }, telex: { permissions: ["fax"] } },
  roles: {
    clerk: { permissions: ["read"], immobile: ["read"], conditional: { refund: "resource.attrs.amount <= 100" } },
    manager: { name: "Manager", juniors: ["clerk"], permissions: ["approve", "seal"] },
    cashier: { abilities: ["settle"] },
    controller: {},
    porter: { permissions: ["fax"], abilities: ["telex"] },
    admin: { permissions: ["locum:admin"] },
  },
  users: {
    ana: { name: "Ana Ruiz", attrs: { grade: 7, desks: ["eu", { floor: 2.5 }], away: null }, roles: ["manager"] },
    ben: { name: "Ben Ödegaard", attrs: { grade: 5, trained: true } },
    cy: { attrs: { grade: 3, trained: true } },
    dee: { attrs: { grade: 6, trained: true } },
    eve: { disabled: true, roles: ["clerk"] },
    fay: { roles: ["controller"] },
    gus: { roles: ["cashier"] },
    hal: { name: "Hal Leaver", roles: ["porter"] },
    ida: { roles: ["admin"] },
    "李'\\\"😀": { name: "Two\nlines, `ticks` and $dollars;" },
  },
  groups: { finance: { users: ["ben"], groups: ["tills"] }, tills: { users: ["cy"] }, gone: { users: ["hal"] } },
  assignments: {
    "night-desk": {
      to: { group: "tills" },
      role: "clerk",
      scope: "us",
      validity: {
        recurrence: { start: "2024-01-01T22:00:00", rrule: "FREQ=DAILY", duration: "PT8H", timeZone: "Europe/Berlin" },
      },
    },
    "old-desk": { to: { user: "dee" }, role: "clerk", validity: { until: "2024-03-04T12:00:00Z" } },
    "on-call": { to: { user: "fay" }, role: "clerk", activation: "REQUIRED", mobile: false },
  },
  delegationRules: {
    cover: {
      from: "manager",
      maxDepth: 4,
      recipients: ["USER", "GROUP", "ROLE"],
      modes: ["GRANT", "TRANSFER", "RELAY"],
      revokers: "UPSTREAM",
      blocks: true,
    },
    till: {
      from: "cashier",
      except: ["refund"],
      modes: ["GRANT", "HANDOVER"],
      approver: "controller",
      to: { noneOf: ["controller"] },
    },
    gate: { from: "porter", maxWidth: 2, maxDuration: "P30D", recipients: ["USER", "GROUP"] },
  },
  constraints: {
    apart: { kind: "SEPARATE_ROLES", roles: ["cashier", "controller"], acrossScopes: true },
    few: { kind: "MAX_HOLDERS", role: "admin", max: 2 },
  },
  adminRules: { hiring: { by: "manager", can: ["ASSIGN", "UNASSIGN"], over: { roles: ["clerk"] } } },
  resources: { "eu/1": { attrs: { amount: 80 } }, "eu/2": { attrs: { amount: 800 } } },
};

/** A second office, for requests, the further terms of rules, uses, purposes and templates. */
const ANNEX = {
  permissions: { order: {}, sign: {}, address: {}, vault: {} },
  roles: { buyer: { permissions: ["order", "sign", "address"] }, keeper: { permissions: ["vault"] }, scribe: {} },
  users: {
    jo: { attrs: { credit: 30.5 }, roles: ["buyer"] },
    kit: { attrs: { credit: 9 } },
    lu: { roles: ["scribe"] },
  },
  assignments: { glass: { to: { user: "jo" }, role: "keeper", activation: "REQUIRED", maxActivation: "P9D" } },
  delegationRules: {
    buying: {
      from: "buyer",
      maxDepth: 2,
      requestable: true,
      splice: false,
      validity: { until: "2025-01-01T00:00:00Z" },
    },
    keeping: {
      from: "keeper",
      fromActive: true,
      requireReason: true,
      approver: { role: "controller", where: "approver.id != to.id", count: 2 },
    },
  },
  constraints: {
    hands: { kind: "SEPARATE_ON_RESOURCE", permissions: ["order", "sign"], exempt: ["ida"] },
    solvent: { kind: "EXPRESSION", role: "keeper", holds: "subject.attrs.credit > 0" },
    staffed: { kind: "MAX_HOLDERS", role: "buyer", min: 1, max: 9 },
  },
  usageRules: {
    paid: {
      permission: "order",
      before: "subject.attrs.credit >= 1",
      obligations: { terms: {} },
      onStart: { "subject.credit": "subject.attrs.credit - 1" },
    },
  },
  purposes: {
    mail: { includes: ["post"], oneOf: { post: { cost: 0.1, trust: 0.5 } } },
    post: { by: { user: "kit" }, needs: ["address"] },
  },
  disclosures: { labels: { permission: "address", purpose: "mail", level: "MEDIUM" } },
  templates: { errand: { name: "Errand", permissions: ["order"], validity: { for: "P30D" } } },
  learnTemplates: true,
  trust: { alpha: 0.5, window: "P300D" },
};

const use = (id, user, permission, more) => [
  null,
  "startUse",
  { id, user, permission, resource: { id: "order/1" }, amount: 0.1, ...more },
];
const lend = (id, user, terms) => ({ id, to: [{ user }], ...terms });
const periods = [
  { from: "2024-03-04T00:00:00Z", until: "2024-04-01T00:00:00Z" },
  { from: "2024-05-01T00:00:00Z", until: "2024-06-01T00:00:00Z" },
];
const bulk = (entry) => Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`bulk/${i}`, entry]));
const remove = (section, id) => [null, "applyPolicy", { document: { [section]: { [id]: null } } }];

/** Each is a caller, a command, its input and, if it is refused, the code. They come an hour apart. */
export const STEPS = [
  [null, "applyPolicy", { document: POLICY }],
  ["ana", "delegate", lend("to-ben", "ben", { roles: ["manager"], furtherSteps: 3, reason: "Holiday" })],
  [
    "ben",
    "delegate",
    lend("to-cy", "cy", {
      roles: ["clerk"],
      permissions: ["approve"],
      except: ["refund"],
      furtherSteps: 2,
      scope: "eu",
    }),
  ],
  ["cy", "delegate", lend("to-dee", "dee", { permissions: ["approve"], furtherSteps: 1, validity: { periods } })],
  ["dee", "delegate", lend("to-li", "李'\\\"😀", { permissions: ["read"], when: "resource.attrs.amount < 500" })],
  ["ben", "revoke", { id: "to-cy", propagation: "LOCAL" }],
  ["ana", "delegate", { id: "to-many", to: [{ group: "finance" }, { role: "controller" }], permissions: ["read"] }],
  ["ana", "delegate", lend("～😀", "fay", { permissions: ["approve"], ticket: { maxActivations: 2 } })],
  ["fay", "openSession", { id: "open", for: "P2D" }],
  ["ana", "delegate", lend("brief", "gus", { permissions: ["refund"], mode: "TRANSFER", validity: { for: "PT90M" } })],
  ["fay", "activate", { session: "open", grant: "～😀" }],
  ["ben", "openSession", { id: "closed" }],
  ["ben", "closeSession", { id: "closed" }],
  ["gus", "delegate", lend("heir", "dee", { roles: ["cashier"], mode: "HANDOVER" })],
  ["dee", "accept", { id: "heir" }],
  ["fay", "approve", { id: "heir" }],
  ["dee", "delegate", lend("pending", "cy", { abilities: ["settle"] })],
  ["hal", "delegate", { id: "by-hal", to: [{ group: "gone" }, { user: "cy" }], abilities: ["telex"] }],
  ["cy", "revoke", { id: "to-ben" }, "NOT_AUTHORIZED"],
  ["nobody", "revoke", { id: "later" }, "NOT_AUTHORIZED"],
  ["ana", "assign", { id: "later", to: { user: "gus" }, role: "clerk", scope: "eu/1" }],
  ["ana", "delegate", lend("banned", "gus", { permissions: ["approve"] })],
  ["ana", "revoke", { id: "banned", resilience: "NEGATIVE", dominance: "STRONG", blockId: "ban" }],
  ["ida", "suspend", { id: "pause", holder: { user: "ben" }, items: { permissions: ["approve"] }, scope: "us" }],
  [null, "recordFeedback", { user: "ben", kind: "EXPERIENCE", score: 0.75, weight: 2 }],
  [null, "recordFeedback", { user: "ben", kind: "RECOMMENDATION", score: 1 }],
  remove("users", "hal"),
  remove("delegationRules", "gate"),
  remove("groups", "gone"),
  remove("roles", "porter"),
  remove("abilities", "telex"),
  remove("permissions", "fax"),
  [null, "applyPolicy", { document: ANNEX }],
  ["jo", "delegate", lend("budget", "kit", { template: "errand", allowance: { uses: 3, amount: 0.3 } })],
  ["jo", "amend", { id: "budget", add: { permissions: ["sign"] } }],
  [null, "fulfil", { obligation: "terms", user: "kit" }],
  use("over", "kit", "order"),
  use("running", "kit", "order", { open: true, context: { till: 2 } }),
  ["jo", "delegate", lend("mailing", "kit", { permissions: ["address"], purposes: ["post"], level: "HIGH" })],
  ["kit", "request", lend("asked", "kit", { onBehalfOf: "jo", permissions: ["sign"], validity: { for: "P1D" } })],
  ["jo", "openSession", { id: "urgent" }],
  ["jo", "activate", { session: "urgent", grant: "glass", reason: "Flood" }],
  ["jo", "delegate", lend("two-eyes", "kit", { roles: ["keeper"], reason: "Flood" })],
  ["fay", "approve", { id: "two-eyes" }],
  ["ida", "offboard", { user: "lu", successor: "kit" }],
  // An input and changes too long for one node of the log, of which nothing is left in the records.
  [null, "applyPolicy", { document: { resources: bulk({ attrs: { text: "é😀.".repeat(8_000) } }) } }],
  [null, "applyPolicy", { document: { resources: bulk(null) } }],
];

/** Writes that only the stored past can answer. They are tried, and then sent again by the tests. */
export const FURTHER = [
  STEPS[2],
  ["ana", "delegate", lend("to-cy", "gus", { permissions: ["read"] })],
  ["ben", "openSession", { id: "closed" }],
  [null, "applyPolicy", { document: { assignments: { "old-desk": POLICY.assignments["old-desk"] } } }],
  ["ana", "delegate", lend("new", "cy", { permissions: ["approve"] })],
  ["fay", "approve", { id: "pending" }],
  ["fay", "deactivate", { session: "open", grant: "～😀" }],
  ["ana", "revoke", { id: "to-ben" }],
  [null, "applyPolicy", { document: { users: { hal: { roles: ["clerk"] } } } }],
  use("over", "kit", "order"),
  use("both-hands", "jo", "sign"),
  use("last", "kit", "order"),
  use("overdrawn", "kit", "order"),
  ["jo", "approve", { id: "asked" }],
  ["ida", "approve", { id: "two-eyes" }],
  ["jo", "revoke", { id: "budget" }],
];

const USERS = Object.keys(POLICY.users);

export const CHECKS = [
  ...USERS.flatMap((user) =>
    ["read", "approve", "pay", "refund", "fax"].flatMap((permission) =>
      ["eu/1", "eu/2", "us"].map((id) => ({ user, permission, resource: { id } })),
    ),
  ),
  ...["jo", "kit"].flatMap((user) =>
    Object.keys(ANNEX.permissions).flatMap((permission) =>
      [null, "mail", "post"].map((purpose) => ({ user, permission, purpose })),
    ),
  ),
];

const HOLDER = "holder { ... on User { user: id } ... on Group { group: id } ... on Role { role: id } }";

/** No text for people is asked for, since a release may word it better. */
export const questionsAbout = (grants) => [
  { query: "{ revision policy keys { nodes { id name user { id } createdAt until } } }" },
  {
    query:
      "{ users { nodes { id name attrs disabled groups { id } trust { value trend level } grants { nodes { id } } } } }",
  },
  {
    query:
      "query ($all: [CheckInput!]!) { checkAll(inputs: $all) { allowed level via { id } misses { reason grant { id } } } }",
    variables: { all: CHECKS },
  },
  ...["over", "running"].map((id) => ({
    query: "query ($id: ID!) { use(id: $id) { open amount context startedAt endReason via { id } actors { id } } }",
    variables: { id },
  })),
  ...grants.map((id) => ({
    query: `query ($id: ID!) { grant(id: $id) { ${HOLDER} state endReason scope periods { from until } when createdAt path { id } depth width height cascade { nodes { id } } ... on Assignment { role { id } mobile } ... on Delegation { delegator { id } roles { id } abilities { id } permissions { id } mode furtherSteps reason allowance { usesLeft amountLeft } } } }`,
    variables: { id },
  })),
];
