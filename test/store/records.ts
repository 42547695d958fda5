import type { Assignment, Change, Delegation, Records } from "../../src/model/index.js";

/** Ids that a careless store would mangle, confuse or put in another order than JavaScript's. */
export const ODD = [
  "\0",
  "a\0b",
  "__proto__",
  "constructor",
  'it\'s `a` "$x" \\u0041',
  "\ufeffbom",
  "\uff5e",
  "\ufffd",
  "😀",
  "张伟",
].sort();

const AT = Date.parse("2030-01-07T09:00:00.123Z");
const described = { name: null, description: null };
const prerequisite = { allOf: ["clerk"], anyOf: [], noneOf: ["gone"], groups: [], where: "true", inScope: true };
const recurrence = { start: "2030-01-07T09:00", rrule: "FREQ=DAILY", duration: "PT8H", end: null, timeZone: "UTC" };

export const user = (id: string): Records["users"] => ({ id, name: null, attrs: {}, disabled: false, memberOf: [] });
export const permission = (id: string): Records["permissions"] => ({
  id,
  ...described,
  implies: [],
  delegable: true,
  requires: null,
  requiresIfPermanent: null,
  sensitivity: "LOW",
});
export const role = (id: string, permissions: string[] = []): Records["roles"] => ({
  id,
  ...described,
  juniors: [],
  permissions,
  abilities: [],
  conditional: [],
  immobile: [],
  immobileAbilities: [],
});

const terms = {
  key: 1,
  holder: { kind: "USER", id: "ana" },
  state: "ACTIVE",
  endReason: null,
  endedAt: null,
  scope: null,
  periods: [{ from: AT, until: null }],
  recurrence: null,
  when: null,
  createdAt: AT,
  createdBy: null,
  reason: null,
} as const;

export const assignment = (id: string, more: Partial<Assignment> = {}): Assignment => ({
  ...terms,
  id,
  kind: "assignment",
  role: "clerk",
  mobile: true,
  activation: "AUTOMATIC",
  entry: null,
  begun: true,
  ...more,
});

const link = { roles: ["clerk"], abilities: [], permissions: [], except: [], onwardTo: [], maker: "ana", proxy: null };

export const delegation = (id: string, source: string, depth: number, more: Partial<Delegation> = {}): Delegation => ({
  ...terms,
  ...link,
  id,
  kind: "delegation",
  source,
  delegator: "ana",
  depth,
  rule: "cover",
  mode: "GRANT",
  furtherSteps: 0,
  where: null,
  excluded: [],
  acceptance: "NOT_ASKED",
  approval: "NOT_ASKED",
  approver: null,
  ticket: null,
  spent: null,
  kept: [],
  formerUpstream: [],
  wasTransfer: false,
  ...more,
});

const bareRule = {
  id: "bare",
  from: "clerk",
  by: null,
  what: null,
  whole: false,
  except: [],
  recipients: ["USER"],
  modes: ["GRANT"],
  to: null,
  onwardTo: null,
  maxDepth: null,
  maxWidth: null,
  maxDuration: null,
  maxLead: null,
  when: null,
  acceptance: false,
  approver: null,
  revokers: "DELEGATOR",
  blocks: false,
  onLapse: "GLOBAL",
  coveringScope: false,
} as const;

/** For every table, records with every field empty and with every field filled. */
export const SAMPLES: { [T in keyof Records]: Records[T][] } = {
  users: [
    ...ODD.map(user),
    { ...user("ana"), name: "ana" },
    { ...user("ben"), name: "" },
    {
      id: "cy",
      name: "Cy",
      attrs: JSON.parse('{"__proto__":{"admin":true},"mixed":[1,null,"\\ud800",0.1]}'),
      disabled: true,
      memberOf: ODD,
    },
  ],
  groups: [
    ...ODD.map((id) => ({ id, ...described, memberOf: [] })),
    { id: "staff", name: "Staff", description: "All", memberOf: ODD },
  ],
  permissions: [
    ...ODD.map(permission),
    {
      id: "pay",
      name: "Pay",
      description: "",
      implies: ODD,
      delegable: false,
      requires: "true",
      requiresIfPermanent: "false",
      sensitivity: "HIGH",
    },
  ],
  abilities: [
    { id: "none", ...described, permissions: [] },
    { id: "pay", name: "Pay", description: "All", permissions: ODD },
  ],
  roles: [
    role("clerk"),
    {
      id: "pay",
      name: "Payer",
      description: "Pays",
      juniors: ["clerk"],
      permissions: [...ODD, "locum:admin", "pay"].sort(),
      abilities: ["none", "pay"],
      conditional: [
        { permission: "pay", when: "true" },
        { permission: "😀", when: "false" },
      ],
      immobile: ["pay"],
      immobileAbilities: ["none"],
    },
  ],
  grants: [
    assignment("bare"),
    assignment("full", {
      key: 2 ** 40,
      holder: { kind: "GROUP", id: "staff" },
      scope: "eu/berlin",
      recurrence,
      when: "true",
      createdBy: "ana",
      reason: "Why",
      mobile: false,
      activation: "REQUIRED",
      maxActivation: "PT1H",
      entry: "full",
      begun: false,
      periods: [{ from: Date.parse("0001-02-03T04:05:06.007Z"), until: Date.parse("9999-12-31T23:59:59.999Z") }],
    }),
    ...ODD.map((id) => delegation(id, "bare", 1, { holder: { kind: "USER", id } })),
    delegation("lent", "full", 1, {
      holder: { kind: "ROLE", id: "pay" },
      state: "PENDING",
      periods: [
        { from: -1, until: AT },
        { from: AT + 1, until: null },
      ],
      recurrence,
      when: "true",
      abilities: ["pay"],
      permissions: ODD,
      except: ["gone"],
      onwardTo: [prerequisite],
      proxy: "cy",
      mode: "TRANSFER",
      furtherSteps: null,
      where: "true",
      excluded: ODD,
      acceptance: "AWAITED",
      approval: "GIVEN",
      approver: "clerk",
      quorum: { where: "approver.id != to.id", count: 3, given: [{ by: null, at: AT }] },
      spent: { activations: 1, window: AT },
      formerUpstream: ["gone"],
      wasTransfer: true,
      ticket: { maxActivations: 2, per: "WINDOW", whileActive: [{ user: "ana", role: "clerk" }], whileInactive: [] },
      kept: [{ ...link, recurrence, when: null, ruleWhen: "true" }],
    }),
  ],
  delegationRules: [
    bareRule,
    {
      ...bareRule,
      id: "full",
      by: prerequisite,
      what: { roles: [], abilities: [], permissions: ODD },
      except: ODD,
      recipients: ["USER", "GROUP"],
      to: prerequisite,
      onwardTo: prerequisite,
      maxDepth: 0,
      maxWidth: 3,
      maxDuration: "P1D",
      maxLead: "P2D",
      when: "true",
      approver: "pay",
      quorum: { where: null, count: 2 },
      validity: [{ from: 0, until: AT }],
      fromActive: true,
      splice: false,
      requireReason: true,
    },
  ],
  constraints: [
    { id: "everyone", kind: "MAX_ROLES", acrossScopes: false, users: null, max: 0 },
    { id: "nobody", kind: "MAX_ROLES", acrossScopes: true, users: [], max: 1 },
    { id: "needs", kind: "REQUIRES_ROLE", acrossScopes: false, role: "pay", requires: "clerk" },
  ],
  adminRules: [
    { id: "bare", by: "pay", can: ["ASSIGN"], over: { roles: [] }, to: null, mobile: true },
    {
      id: "full",
      by: "pay",
      can: ["UNASSIGN", "EDIT_HIERARCHY"],
      over: { domain: "pay" },
      to: prerequisite,
      mobile: false,
    },
  ],
  resources: [
    { id: "bare", attrs: {} },
    { id: "eu/berlin/17", attrs: { amount: 1.5, owner: null, tags: ["a"] } },
  ],
  purposes: [
    { id: "bare", name: null, description: null, includes: [], allOf: [], oneOf: [], by: null, needs: [] },
    {
      id: "full",
      name: "Full",
      description: "All of it",
      includes: ["bare"],
      allOf: [{ purpose: "bare", cost: 0.25, trust: 1 }],
      oneOf: [],
      by: { kind: "ROLE", id: "pay" },
      needs: ["pay"],
    },
  ],
  disclosures: [
    {
      id: "bare",
      permission: "pay",
      purpose: "bare",
      to: null,
      level: "LOW",
      usefulUpTo: "MAX",
      minTrust: null,
      retention: null,
    },
    {
      id: "full",
      permission: "pay",
      purpose: "full",
      to: prerequisite,
      level: "HIGH",
      usefulUpTo: "HIGH",
      minTrust: 0.6,
      retention: "P90D",
    },
  ],
  settings: [{ id: "learnTemplates" }, { id: "trust", alpha: 0.5, beta: 2, window: "P30D" }],
  templates: [
    { id: "bare", name: null, description: null, terms: { everything: true } },
    { id: "full", name: "Full", description: "All of it", terms: { roles: ["pay"], furtherSteps: null } },
  ],
  templateUses: [
    { id: "bare", learnt: null, uses: 1, lastUsedAt: AT },
    { id: "full", learnt: { roles: [], abilities: [], permissions: ["pay"], except: [] }, uses: 10, lastUsedAt: AT },
  ],
  blocks: [
    {
      id: "bare",
      holder: terms.holder,
      kind: "WEAK",
      propagation: "LOCAL",
      roles: [],
      abilities: [],
      permissions: [],
      scope: null,
      until: null,
      createdAt: AT,
      createdBy: null,
      reason: null,
    },
    {
      id: "full",
      holder: { kind: "ROLE", id: "gone" },
      kind: "SUSPENSION",
      propagation: "GLOBAL",
      roles: ["gone"],
      abilities: ["pay"],
      permissions: ODD,
      scope: "eu",
      until: AT,
      createdAt: AT,
      createdBy: "ana",
      reason: "Why",
    },
  ],
  sessions: [
    { id: "bare", user: "ana", openedAt: AT, until: AT + 1, activations: [] },
    {
      id: "full",
      user: "ana",
      openedAt: AT,
      until: AT + 1,
      activations: [
        { key: 3, grant: "bare", role: null, windowCloses: null, until: AT },
        {
          key: 4,
          grant: "full",
          role: null,
          windowCloses: null,
          until: AT,
          occasion: { reason: "Outage", at: AT - 1, deadline: AT },
        },
      ],
    },
  ],
  feedback: [
    { id: "0001", user: "ana", kind: "EXPERIENCE", score: 0.1 + 0.2, weight: 1, createdAt: AT, createdBy: null },
    {
      id: "0002",
      user: "ana",
      kind: "EXPERIENCE",
      score: 1,
      weight: 1,
      createdAt: AT,
      createdBy: null,
      until: AT,
      lapsed: true,
    },
  ],
  keys: [
    { id: "bare", user: "ana", name: null, hash: "00", createdAt: AT, until: null },
    { id: "full", user: "ana", name: "CI", hash: "01", createdAt: AT, until: AT },
  ],
  counters: [{ id: "key", value: Number.MAX_SAFE_INTEGER }],
  receipts: [
    { id: "bare", caller: null, digest: "00", grants: [] },
    { id: "😀", caller: "ana", digest: "01", grants: ["b", "a"] },
  ],
};

export function change<T extends keyof Records>(table: T, before: Records[T] | null, after: Records[T] | null) {
  return { table, key: (after ?? before)!.id, before, after, cause: "COMMAND" } as Change;
}

export const CREATIONS = Object.entries(SAMPLES).flatMap(([table, records]) =>
  records.map((record) => change(table as keyof Records, null, record)),
);
