import { isRequest } from "../asking/records.js";
import type { AdminRule, ApiKey } from "../administration/records.js";
import type { Block } from "../blocks/records.js";
import { Catalogue } from "../catalogue/catalogue.js";
import type { Ability, Group, Permission, Resource, Role, User } from "../catalogue/records.js";
import type { Constraint } from "../constraints/records.js";
import type { DelegationRule } from "../delegating/records.js";
import type { PolicySetting } from "../deploying/settings.js";
import { holderKey, type Delegation, type Grant } from "../grants/records.js";
import type { Disclosure, Purpose } from "../purposes/records.js";
import type { Session } from "../sessions/records.js";
import { kindOf, templateDue, type Template, type TemplateUse } from "../templates/records.js";
import { earliest, type Instant } from "../time/instant.js";
import { feedbackDue, type Feedback } from "../trust/records.js";
import { allowancesOf } from "../usage/allowances.js";
import { emptyUsageTables, usageDue } from "../usage/tables.js";
import type { Counter, LiveTableName } from "./change.js";
import { dueKeys, grantDue, sessionDue } from "./due.js";
import { Table } from "./table.js";

/** A request is in none of these indexes, and so counts for nothing. */
const ofDelegations = (keysOf: (delegation: Delegation) => readonly string[]) => (grant: Grant) =>
  grant.kind === "delegation" && !grant.request ? keysOf(grant) : [];

/** Keys of the index `awaiting`, besides those of holders. */
export const ANY_APPROVER = "APPROVER";
export const ANY_CONSENT = "ANY";

function awaited({ state, holder, acceptance, approval, approver }: Delegation): string[] {
  if (state !== "PENDING") return [];
  const approvers = approval === "AWAITED" ? [ANY_APPROVER, holderKey({ kind: "ROLE", id: approver ?? "" })] : [];
  return [ANY_CONSENT, ...approvers, ...(acceptance === "AWAITED" ? [holderKey(holder)] : [])];
}

const awaitedFor = ofDelegations(awaited);

const grantIndexes = {
  assignedTo: (grant: Grant) => (grant.kind === "assignment" ? [holderKey(grant.holder)] : []),
  lentTo: ofDelegations(({ holder }) => [holderKey(holder)]),
  role: (grant: Grant) => (grant.kind === "assignment" ? [grant.role] : []),
  entry: (grant: Grant) => (grant.kind === "assignment" && grant.entry !== null ? [grant.entry] : []),
  source: ofDelegations(({ source }) => [source]),
  transferFrom: ofDelegations(({ mode, source }) => (mode === "TRANSFER" ? [source] : [])),
  delegator: ofDelegations(({ delegator }) => [delegator]),
  /** Makers whom a splice has taken out of the path, and whose attributes still count. */
  formerMaker: ofDelegations(({ maker, kept }) => (kept.length > 0 ? [maker, ...kept.map((link) => link.maker)] : [])),
  /** The users on whose active roles a ticket depends. */
  watches: ofDelegations(({ ticket }) =>
    ticket ? [...ticket.whileActive, ...ticket.whileInactive].map(({ user }) => user) : [],
  ),
  /** The recipient who has yet to accept, and the role or, of a request, the delegator that has yet to approve. */
  awaiting: (grant: Grant) =>
    isRequest(grant) ? [ANY_CONSENT, holderKey({ kind: "USER", id: grant.delegator })] : awaitedFor(grant),
  /** Who asks, and who is asked. */
  requests: (grant: Grant) => (isRequest(grant) ? [grant.holder.id, grant.delegator] : []),
  amends: ofDelegations(({ amends }) => (amends === undefined ? [] : [amends])),
  /** The allowances that it has, or keeps from links that were spliced out. */
  account: ofDelegations((delegation) => allowancesOf(delegation).map(({ account }) => account)),
  due: (grant: Grant) => dueKeys(grantDue(grant)),
};

function emptyTables() {
  return {
    users: Table.empty({ memberOf: (user: User) => user.memberOf }),
    groups: Table.empty({ memberOf: (group: Group) => group.memberOf }),
    permissions: Table.empty<Permission>(),
    abilities: Table.empty<Ability>(),
    roles: Table.empty({ junior: (role: Role) => role.juniors }),
    grants: Table.empty<Grant, keyof typeof grantIndexes>(grantIndexes),
    delegationRules: Table.empty({ from: (rule: DelegationRule) => [rule.from] }),
    constraints: Table.empty({ kind: (constraint: Constraint) => [constraint.kind] }),
    adminRules: Table.empty<AdminRule>(),
    resources: Table.empty<Resource>(),
    purposes: Table.empty({ included: (purpose: Purpose) => purpose.includes }),
    disclosures: Table.empty({ permission: (disclosure: Disclosure) => [disclosure.permission] }),
    settings: Table.empty<PolicySetting>(),
    templates: Table.empty<Template>(),
    templateUses: Table.empty({
      kind: (use: TemplateUse) => [kindOf(use)],
      due: (use: TemplateUse) => dueKeys(templateDue(use)),
    }),
    blocks: Table.empty({
      holder: (block: Block) => [holderKey(block.holder)],
      due: (block: Block) => dueKeys(block.until),
    }),
    sessions: Table.empty({
      user: (session: Session) => [session.user],
      due: (session: Session) => dueKeys(sessionDue(session)),
    }),
    feedback: Table.empty({
      user: (feedback: Feedback) => [feedback.user],
      due: (feedback: Feedback) => dueKeys(feedbackDue(feedback)),
    }),
    keys: Table.empty({ user: (key: ApiKey) => [key.user] }),
    counters: Table.empty<Counter>(),
    ...emptyUsageTables(),
  } satisfies Record<LiveTableName, unknown>;
}

export type Tables = ReturnType<typeof emptyTables>;

/** A tenant's live records at one moment. It never changes; a `Draft` makes the next one. */
export interface State extends Readonly<Tables> {
  /** What follows from the permissions, abilities and roles. States that share those share it. */
  readonly catalogue: Catalogue;
}

export const LIVE_TABLES = Object.keys(emptyTables()) as readonly LiveTableName[];

export function emptyState(): State {
  const tables = emptyTables();
  return { ...tables, catalogue: new Catalogue(tables) };
}

/** The first instant at which time alone changes the state. */
export function nextDue(state: State): Instant | null {
  const grant = state.grants.first("due");
  const session = state.sessions.first("due");
  const block = state.blocks.first("due");
  const feedback = state.feedback.first("due");
  const template = state.templateUses.first("due");
  return [
    grant ? grantDue(grant) : null,
    session ? sessionDue(session) : null,
    block?.until ?? null,
    feedback ? feedbackDue(feedback) : null,
    template ? templateDue(template) : null,
    usageDue(state),
  ].reduce(earliest);
}
