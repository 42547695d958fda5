import { expect } from "vitest";
import { OPERATOR } from "../../../src/engine/index.js";

/**
 * Whatever has "canary" in it is withheld from eve, who has a loan from ana and no built-in permission. Whatever has
 * "inside" in it is open to her, and withheld from other tenants.
 */
const person = (id, more = {}) => [id, { name: `inside-${id}`, attrs: { "canary-key": `canary-of-${id}` }, ...more }];

const POLICY = {
  permissions: { read: { name: "inside-read" }, approve: { implies: ["read"] }, pay: {}, sign: {}, spare: {} },
  abilities: {
    settle: { description: "inside-settle", permissions: ["pay", "read"] },
    spare: { permissions: ["spare"] },
  },
  roles: {
    clerk: { permissions: ["read"] },
    manager: { name: "inside-manager", juniors: ["clerk"], permissions: ["approve"] },
    treasurer: { abilities: ["settle"], conditional: [{ permission: "sign", when: "true" }] },
    cashier: { permissions: ["pay"] },
    notary: { permissions: ["sign"] },
    spare: { juniors: ["clerk"], permissions: ["spare", "read"] },
    unused: {},
    boss: { permissions: ["locum:admin"] },
  },
  users: Object.fromEntries([
    ["eve", { name: "inside-eve", attrs: { own: "inside-attrs" } }],
    person("ana", { roles: ["manager"] }),
    person("boss", { roles: ["boss"] }),
    person("vic", { roles: ["cashier", "notary"] }),
    ...["wes", "xia", "yan"].map((id) => person(id)),
  ]),
  groups: {
    staff: { name: "inside-staff", description: "canary-description", users: ["eve", "vic"], groups: ["tills"] },
    tills: { users: ["wes"] },
  },
  delegationRules: {
    cover: { from: "manager", maxDepth: 3, to: { where: "to.id != 'canary-rule-text'" } },
    "canary-rule": { from: "treasurer", maxDepth: 4, what: { roles: ["treasurer"] }, when: "'canary-when' != ''" },
    "canary-accepted": { from: "cashier", acceptance: true, requestable: true },
    "canary-approved": {
      from: "notary",
      validity: { from: "2020-01-01T00:00:00Z" },
      approver: { role: "boss", where: "approver.id != 'canary'", count: 2 },
    },
  },
  constraints: { "canary-constraint": { kind: "MAX_HOLDERS", role: "boss", max: 3 } },
  adminRules: {
    "canary-admin-rule": { by: "notary", can: ["ASSIGN"], over: { range: { junior: "clerk", senior: "spare" } } },
  },
  templates: { "canary-template": { name: "canary-name", roles: ["treasurer"], reason: "canary-reason" } },
  learnTemplates: true,
  purposes: { delivery: { by: { user: "wes" }, needs: ["read"] } },
  usageRules: {
    "canary-usage-rule": {
      permission: "pay",
      obligations: { "canary-duty": { every: "P1D" } },
      onEnd: { "subject.canary-last": "use.id" },
      maxOpen: 1,
      whenFull: "EVICT_IDLEST",
    },
  },
  resources: { "canary-resource": { attrs: { owner: "canary-owner" } } },
};

const loan = (id, to, role, more = {}) => ({ id, to: [{ user: to }], roles: [role], reason: `${id}-reason`, ...more });
const DAILY = { start: "2020-01-01T00:00", rrule: "FREQ=DAILY", duration: "P1D", timeZone: "UTC" };

const STORY = [
  [null, "assign", { id: "canary-root", to: { user: "vic" }, role: "treasurer", reason: "canary-reason" }],
  [
    "vic",
    "delegate",
    loan("canary-loan", "wes", "treasurer", {
      furtherSteps: 3,
      validity: { recurrence: DAILY },
      onwardTo: { where: "to.id != 'canary'" },
    }),
  ],
  [
    "wes",
    "delegate",
    loan("canary-ended", "xia", "treasurer", { furtherSteps: 1, when: "'canary' != ''", allowance: { uses: 2 } }),
  ],
  ["xia", "delegate", loan("canary-spliced", "yan", "treasurer", { scope: "canary-scope" })],
  ["wes", "revoke", { id: "canary-ended", propagation: "LOCAL", reason: "canary-reason" }],
  ...["canary-cut", "canary-use"].map((id) => [
    null,
    "startUse",
    { id, user: "vic", permission: "pay", resource: { id: "canary-resource" }, context: { canary: 1 }, open: true },
  ]),
  [null, "fulfil", { obligation: "canary-duty", use: "canary-use" }],
  ["yan", "openSession", { id: "canary-session" }],
  ["yan", "activate", { session: "canary-session", grant: "canary-spliced" }],
  [
    "wes",
    "delegate",
    loan("canary-ticket", "xia", "treasurer", {
      ticket: {
        maxActivations: 2,
        whileActive: [{ user: "vic", role: "cashier" }],
        whileInactive: [{ user: "vic", role: "spare" }],
      },
    }),
  ],
  ["vic", "delegate", loan("canary-offer", "wes", "cashier")],
  ["yan", "request", loan("canary-request", "yan", "cashier", { onBehalfOf: "vic", validity: { for: "P1D" } })],
  ["vic", "delegate", loan("canary-waiting", "wes", "notary")],
  [null, "approve", { id: "canary-waiting" }],
  [
    null,
    "suspend",
    { id: "canary-block", holder: { user: "wes" }, items: { permissions: ["spare"] }, reason: "canary-reason" },
  ],
  [null, "recordFeedback", { user: "wes", kind: "EXPERIENCE", score: 0.9 }],
  ["ana", "delegate", loan("canary-sibling", "wes", "manager")],
  ["ana", "delegate", loan("inside-loan", "eve", "manager", { furtherSteps: 2 })],
  ["eve", "openSession", { id: "inside-session" }],
  // It takes from her loan, so she may learn its id and no more.
  [
    null,
    "suspend",
    { id: "inside-above", holder: { user: "ana" }, items: { permissions: ["approve"] }, reason: "canary-reason" },
  ],
  // The last event makes a grant of hers, and one that is not.
  ["ana", "delegate", { to: [{ user: "eve" }, { user: "yan" }], roles: ["clerk"] }],
];

export async function openVault(engine) {
  const { revision: first } = await engine.createTenant("vault");
  const tenant = await engine.tenant("vault");
  expect((await tenant.write(OPERATOR, { name: "applyPolicy", input: { document: POLICY } })).refusals).toEqual([]);
  const { key } = await tenant.createKey(OPERATOR, { user: "vic", name: "canary-laptop" });
  for (const [user, name, input] of STORY) {
    const { refusals } = await tenant.write({ actor: user, user, key: null }, { name, input });
    expect(refusals, `${name} ${input.id}`).toEqual([]);
  }
  // She sees that it was tried.
  const attempt = { id: "inside-loan", users: ["canary-nobody"], reason: "canary-reason" };
  expect((await tenant.write(OPERATOR, { name: "revoke", input: attempt })).ok).toBe(false);
  const unnamed = [...tenant.snapshot().state.grants.all()]
    .filter(({ id, holder }) => !/canary/.test(id) && holder.id !== "eve" && id !== "user:ana/manager")
    .map(({ id }) => id)
    // The other tenant has a grant of this id too.
    .filter((id) => id !== "user:boss/boss");
  /** `unnamed` are the withheld ids that could not be chosen. */
  return {
    tenant,
    log: { after: first, last: tenant.snapshot().revision },
    key: key.id,
    unnamed: [key.id, ...unnamed],
  };
}
