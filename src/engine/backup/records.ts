import { z } from "zod";
import {
  ADMIN_OPERATIONS,
  END_REASONS,
  FEEDBACK_KINDS,
  GENERALIZATIONS,
  GRANT_STATES,
  HOLDER_KINDS,
  LEVELS,
  MODES,
  PROPAGATIONS,
  REVOKERS,
  type Records,
  type TableName,
} from "../../model/index.js";
import { allowance, USAGE_RECORDS } from "./usage-records.js";
import { attrs, count, flag, id, ids, instant, note, text } from "./values.js";

/** A field that this version does not know may be a restriction, so it is refused and never dropped. */
const record = z.strictObject;

const described = { id, name: note, description: note };
const items = { roles: ids, abilities: ids, permissions: ids };
const holder = record({ kind: z.enum(HOLDER_KINDS), id });
const made = { createdAt: instant, createdBy: note };
const prerequisite = record({ allOf: ids, anyOf: ids, noneOf: ids, groups: ids, where: note, inScope: flag });
const recurrence = record({ start: text, rrule: text, duration: note, end: note, timeZone: text }).nullable();
const consent = z.enum(["NOT_ASKED", "AWAITED", "GIVEN"]);
const watched = z.array(record({ user: id, role: id }));

const generalization = z.enum(GENERALIZATIONS);
const purposeLimits = { purposes: ids.optional(), level: generalization.optional() };
const arcs = z.array(record({ purpose: id, cost: z.number(), trust: z.number() }));

const periods = z.array(record({ from: instant, until: instant.nullable() }));
const quorum = { where: note, count };

const terms = {
  id,
  key: count,
  holder,
  state: z.enum(GRANT_STATES),
  endReason: z.enum(END_REASONS).nullable(),
  endedAt: instant.nullable(),
  scope: note,
  periods,
  recurrence,
  when: note,
  ...made,
  reason: note,
};

const link = {
  ...items,
  ...purposeLimits,
  allowance,
  except: ids,
  recurrence,
  when: note,
  onwardTo: z.array(prerequisite),
  maker: id,
  proxy: note,
};

const assignment = record({
  ...terms,
  kind: z.literal("assignment"),
  role: id,
  mobile: flag,
  activation: z.enum(["AUTOMATIC", "REQUIRED"]),
  maxActivation: text.optional(),
  entry: id.nullable(),
  begun: flag,
});

const delegation = record({
  ...terms,
  ...link,
  kind: z.literal("delegation"),
  source: text,
  delegator: id,
  depth: count,
  rule: text,
  mode: z.enum(MODES),
  furtherSteps: count.nullable(),
  where: note,
  excluded: ids,
  acceptance: consent,
  approval: consent,
  approver: note,
  quorum: record({ ...quorum, given: z.array(record({ by: note, at: instant })) }).optional(),
  ticket: record({
    maxActivations: count.nullable(),
    per: z.enum(["ALL", "WINDOW"]),
    whileActive: watched,
    whileInactive: watched,
  }).nullable(),
  spent: record({ activations: count, window: instant.nullable() }).nullable(),
  kept: z.array(record({ ...link, ruleWhen: note })),
  formerUpstream: ids,
  wasTransfer: flag,
  request: record({ until: instant, terms: attrs }).optional(),
  amends: id.optional(),
});

const constraint = <Kind extends string, Terms extends z.ZodRawShape>(kind: Kind, own: Terms) =>
  record({ id, kind: z.literal(kind), acrossScopes: flag, exempt: ids.optional(), ...own });

/** The shape of each table's records. The compiler holds them to the model's types. */
export const RECORDS: { readonly [T in TableName]: z.ZodType<Records[T]> } = {
  users: record({ id, name: note, attrs, disabled: flag, memberOf: ids }),
  groups: record({ ...described, memberOf: ids }),
  permissions: record({
    ...described,
    implies: ids,
    delegable: flag,
    requires: note,
    requiresIfPermanent: note,
    sensitivity: z.enum(LEVELS),
  }),
  abilities: record({ ...described, permissions: ids }),
  roles: record({
    ...described,
    juniors: ids,
    permissions: ids,
    abilities: ids,
    conditional: z.array(record({ permission: id, when: text })),
    immobile: ids,
    immobileAbilities: ids,
  }),
  grants: z.discriminatedUnion("kind", [assignment, delegation]),
  delegationRules: record({
    id,
    from: id,
    by: prerequisite.nullable(),
    what: record(items).nullable(),
    whole: flag,
    except: ids,
    recipients: z.array(z.enum(HOLDER_KINDS)),
    modes: z.array(z.enum(MODES)),
    to: prerequisite.nullable(),
    onwardTo: prerequisite.nullable(),
    maxDepth: count.nullable(),
    maxWidth: count.nullable(),
    maxDuration: note,
    maxLead: note,
    when: note,
    acceptance: flag,
    approver: note,
    revokers: z.enum(REVOKERS),
    blocks: flag,
    onLapse: z.enum(PROPAGATIONS),
    coveringScope: flag,
    requestable: z.literal(true).optional(),
    validity: periods.min(1).optional(),
    fromActive: z.literal(true).optional(),
    splice: z.literal(false).optional(),
    requireReason: z.literal(true).optional(),
    quorum: record(quorum).optional(),
  }),
  constraints: z.discriminatedUnion("kind", [
    constraint("SEPARATE_ROLES", { roles: ids, max: count }),
    constraint("SEPARATE_PERMISSIONS", { permissions: ids, max: count }),
    constraint("SEPARATE_USERS", { users: ids, roles: ids, max: count }),
    constraint("MAX_HOLDERS", { role: id, max: count.nullable(), min: count.optional() }),
    constraint("SEPARATE_ON_RESOURCE", { permissions: ids, max: count, concurrent: flag }),
    constraint("EXPRESSION", { role: id, holds: text }),
    constraint("MAX_ROLES", { users: ids.nullable(), max: count }),
    constraint("MAX_PERMISSIONS", { users: ids, permissions: ids }),
    constraint("REQUIRES_ROLE", { role: id, requires: id }),
    constraint("REQUIRES_PERMISSION", { permission: id, requires: id }),
    constraint("SEPARATE_ACTIVE_ROLES", { roles: ids, max: count }),
  ]),
  adminRules: record({
    id,
    by: id,
    can: z.array(z.enum(ADMIN_OPERATIONS)),
    over: z.union([
      record({ roles: ids }),
      record({ range: record({ junior: id, senior: id, juniorOpen: flag, seniorOpen: flag }) }),
      record({ domain: id }),
      record({ adminScope: id }),
    ]),
    to: prerequisite.nullable(),
    mobile: flag,
  }),
  resources: record({ id, attrs }),
  purposes: record({ ...described, includes: ids, allOf: arcs, oneOf: arcs, by: holder.nullable(), needs: ids }),
  disclosures: record({
    id,
    permission: id,
    purpose: id,
    to: prerequisite.nullable(),
    level: generalization,
    usefulUpTo: generalization,
    minTrust: z.number().nullable(),
    retention: note,
  }),
  settings: z.discriminatedUnion("id", [
    record({ id: z.literal("trust"), alpha: z.number(), beta: z.number(), window: note }),
    record({ id: z.literal("learnTemplates") }),
  ]),
  templates: record({ ...described, terms: attrs }),
  templateUses: record({ id, learnt: record({ ...items, except: ids }).nullable(), uses: count, lastUsedAt: instant }),
  blocks: record({
    id,
    ...items,
    holder,
    kind: z.enum(["WEAK", "STRONG", "SUSPENSION"]),
    propagation: z.enum(PROPAGATIONS),
    scope: note,
    until: instant.nullable(),
    ...made,
    reason: note,
  }),
  sessions: record({
    id,
    user: id,
    openedAt: instant,
    until: instant,
    activations: z.array(
      record({
        key: count,
        grant: id,
        role: note,
        windowCloses: instant.nullable(),
        until: instant.nullable(),
        occasion: record({ reason: text, at: instant, deadline: instant.nullable() }).optional(),
      }),
    ),
  }),
  feedback: record({
    id,
    user: id,
    kind: z.enum(FEEDBACK_KINDS),
    score: z.number(),
    weight: z.number(),
    ...made,
    until: instant.optional(),
    lapsed: z.literal(true).optional(),
  }),
  keys: record({ id, user: id, name: note, hash: text, createdAt: instant, until: instant.nullable() }),
  ...USAGE_RECORDS,
  counters: record({ id, value: count }),
  receipts: record({ id, caller: note, digest: text, grants: ids }),
};
