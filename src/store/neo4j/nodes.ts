import type { Block, Constraint, Records, TableName } from "../../model/index.js";
import { readGrant, readHolder, writeGrant, writeHolder } from "./grant-nodes.js";
import { FULFILMENT, SPENDING, USAGE_RULE, USE } from "./usage-nodes.js";
import {
  instant,
  integer,
  json,
  jsonList,
  list,
  plain,
  readFields,
  toDateTime,
  sparse,
  writeFields,
  type Codec,
  type Fields,
  type Properties,
} from "./values.js";

/** How the records of one table are kept as nodes. */
export interface NodeKind<R> {
  /** Of its statements in cypher/write/ and cypher/read/. */
  readonly file: string;
  write(record: R): Properties;
  read(properties: Properties): R;
}

/** A list that is kept as relationships alone. The statement that loads the node collects it, in no order. */
const related: Codec = { ...list, write: () => null, read: (ids: string[]) => ids.sort() };

/** Neo4j Browser shows `name` on a node, so every node has one. */
function captioned<R extends { id: string }>(
  file: string,
  fields: Fields<R>,
  caption = (record: R) => record.id,
): NodeKind<R> {
  return {
    file,
    write: (record) => ({ name: caption(record), ...writeFields(fields, record) }),
    read: (properties) => readFields(fields, properties),
  };
}

/** For records with a name of their own. The id stands in for one that is null. */
function named<R extends { id: string; name: string | null }>(file: string, fields: Fields<R>): NodeKind<R> {
  return {
    file,
    write: (record) => ({
      ...writeFields(fields, record),
      ...(record.name === null && { name: record.id, unnamed: true }),
    }),
    read: (properties) => readFields(fields, properties.unnamed ? { ...properties, name: null } : properties),
  };
}

const described = { id: plain, name: plain, description: plain };

const BLOCK: Fields<Omit<Block, "holder">> = {
  id: plain,
  roles: list,
  abilities: list,
  permissions: list,
  kind: plain,
  propagation: plain,
  scope: plain,
  until: instant,
  createdAt: instant,
  createdBy: plain,
  reason: plain,
};

export const NODES: { readonly [T in TableName]: NodeKind<Records[T]> } = {
  users: named<Records["users"]>("users", { id: plain, name: plain, attrs: json, disabled: plain, memberOf: related }),
  groups: named<Records["groups"]>("groups", { ...described, memberOf: related }),
  permissions: named<Records["permissions"]>("permissions", {
    ...described,
    implies: related,
    delegable: plain,
    requires: plain,
    requiresIfPermanent: plain,
    sensitivity: plain,
  }),
  abilities: named<Records["abilities"]>("abilities", { ...described, permissions: related }),
  roles: named<Records["roles"]>("roles", {
    ...described,
    juniors: related,
    permissions: related,
    abilities: related,
    conditional: jsonList,
    immobile: list,
    immobileAbilities: list,
  }),
  grants: { file: "grants", write: writeGrant, read: readGrant },
  delegationRules: captioned<Records["delegationRules"]>("delegation-rules", {
    id: plain,
    from: plain,
    by: json,
    what: json,
    whole: plain,
    except: list,
    recipients: list,
    modes: list,
    to: json,
    onwardTo: json,
    maxDepth: integer,
    maxWidth: integer,
    maxDuration: plain,
    maxLead: plain,
    when: plain,
    acceptance: plain,
    approver: plain,
    revokers: plain,
    blocks: plain,
    onLapse: plain,
    coveringScope: plain,
    requestable: sparse(plain),
    validity: sparse(json),
    fromActive: sparse(plain),
    splice: sparse(plain),
    requireReason: sparse(plain),
    quorum: sparse(json),
  }),
  constraints: {
    file: "constraints",
    write: ({ id, kind, acrossScopes, ...terms }) => ({
      name: id,
      id,
      kind,
      acrossScopes,
      terms: JSON.stringify(terms),
    }),
    read: ({ id, kind, acrossScopes, terms }) =>
      ({ id, kind, acrossScopes, ...(JSON.parse(terms as string) as object) }) as Constraint,
  },
  adminRules: captioned<Records["adminRules"]>("admin-rules", {
    id: plain,
    by: plain,
    can: list,
    over: json,
    to: json,
    mobile: plain,
  }),
  resources: captioned<Records["resources"]>("resources", { id: plain, attrs: json }),
  purposes: named<Records["purposes"]>("purposes", {
    ...described,
    includes: list,
    allOf: jsonList,
    oneOf: jsonList,
    by: json,
    needs: list,
  }),
  disclosures: captioned<Records["disclosures"]>("disclosures", {
    id: plain,
    permission: plain,
    purpose: plain,
    to: json,
    level: plain,
    usefulUpTo: plain,
    minTrust: plain,
    retention: plain,
  }),
  settings: {
    file: "settings",
    write: ({ id, ...terms }) => ({ name: id, id, terms: JSON.stringify(terms) }),
    read: ({ id, terms }) => ({ id, ...(JSON.parse(terms as string) as object) }) as Records["settings"],
  },
  templates: named<Records["templates"]>("templates", { ...described, terms: json }),
  templateUses: captioned<Records["templateUses"]>("template-uses", {
    id: plain,
    learnt: json,
    uses: integer,
    lastUsedAt: instant,
  }),
  blocks: {
    file: "blocks",
    write: (block) => ({
      name: `block on ${block.holder.id}`,
      ...writeFields(BLOCK, block),
      ...writeHolder(block.holder),
    }),
    read: (properties) => ({ ...readFields<Omit<Block, "holder">>(BLOCK, properties), holder: readHolder(properties) }),
  },
  sessions: captioned<Records["sessions"]>("sessions", {
    id: plain,
    user: plain,
    openedAt: instant,
    until: instant,
    activations: jsonList,
  }),
  feedback: captioned<Records["feedback"]>(
    "feedback",
    {
      id: plain,
      user: plain,
      kind: plain,
      score: plain,
      weight: plain,
      createdAt: instant,
      createdBy: plain,
      until: sparse(instant),
      lapsed: sparse(plain),
    },
    ({ user, score }) => `${user}: ${score}`,
  ),
  keys: named<Records["keys"]>("keys", {
    id: plain,
    user: plain,
    name: plain,
    hash: plain,
    createdAt: instant,
    until: instant,
  }),
  usageRules: captioned<Records["usageRules"]>("usage-rules", USAGE_RULE),
  uses: {
    file: "uses",
    write: (use) => ({
      name: `${use.user}: ${use.permission}`,
      ...writeFields(USE, use),
      ...(use.open && { openSince: toDateTime(use.startedAt) }),
    }),
    read: (properties) => readFields(USE, properties),
  },
  spendings: captioned<Records["spendings"]>("spendings", SPENDING),
  fulfilments: captioned<Records["fulfilments"]>("fulfilments", FULFILMENT, ({ obligation }) => obligation),
  counters: captioned<Records["counters"]>("counters", { id: plain, value: integer }),
  receipts: captioned<Records["receipts"]>("receipts", { id: plain, caller: plain, digest: plain, grants: list }),
};

/** What is left of a removed record. Its statement keeps such a node if history can name it, and else deletes it. */
export function tombstone(id: string): Properties {
  return { name: id, id, removed: true };
}
