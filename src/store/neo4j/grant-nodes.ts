import type { DateTime } from "neo4j-driver";
import type { Assignment, Delegation, Grant, Holder, Period } from "../../model/index.js";
import {
  instant,
  integer,
  json,
  jsonList,
  list,
  plain,
  readFields,
  sparse,
  toDateTime,
  toInstant,
  writeFields,
  type Codec,
  type Fields,
  type Properties,
} from "./values.js";

type Own<G> = Omit<G, "holder" | "periods">;

const TERMS = {
  id: plain,
  kind: plain,
  key: integer,
  state: plain,
  endReason: plain,
  endedAt: instant,
  scope: plain,
  recurrence: json,
  when: plain,
  createdAt: instant,
  createdBy: plain,
  reason: plain,
};

const ASSIGNMENT: Fields<Own<Assignment>> = {
  ...TERMS,
  role: plain,
  mobile: plain,
  activation: plain,
  maxActivation: sparse(plain),
  entry: plain,
  begun: plain,
};

const DELEGATION: Fields<Own<Delegation>> = {
  ...TERMS,
  roles: list,
  abilities: list,
  permissions: list,
  except: list,
  onwardTo: jsonList,
  maker: plain,
  proxy: plain,
  source: plain,
  delegator: plain,
  depth: integer,
  rule: plain,
  mode: plain,
  furtherSteps: integer,
  where: plain,
  excluded: list,
  acceptance: plain,
  approval: plain,
  approver: plain,
  quorum: sparse(json),
  ticket: json,
  allowance: sparse(json),
  spent: json,
  kept: jsonList,
  formerUpstream: list,
  wasTransfer: plain,
  request: sparse(json),
  amends: sparse(plain),
  purposes: sparse(plain),
  level: sparse(plain),
};

/**
 * Neo4j orders text by code points and JavaScript by UTF-16 units. Moving every unit from U+D800 on above U+FFFF gives
 * text that Neo4j orders as JavaScript orders the ids.
 */
export function sortKeyOf(id: string): string {
  return id.replace(/[\ud800-\uffff]/g, (unit) => String.fromCodePoint(0x10000 + unit.charCodeAt(0) - 0xd800));
}

export function writeHolder({ kind, id }: Holder): Properties {
  return { holder: id, holderKind: kind };
}

export function readHolder({ holder, holderKind }: Properties): Holder {
  return { kind: holderKind, id: holder } as Holder;
}

function captionOf(grant: Grant): string {
  const items = grant.kind === "assignment" ? [grant.role] : [...grant.roles, ...grant.abilities, ...grant.permissions];
  return `${grant.holder.id}: ${items[0] ?? "nothing"}${items.length > 1 ? ` +${items.length - 1}` : ""}`;
}

function expiryOf({ periods }: Grant): DateTime<number> | null {
  const until = periods.at(-1)?.until ?? null;
  return until === null ? null : toDateTime(until);
}

export function writeGrant(grant: Grant): Properties {
  const { id, holder, periods } = grant;
  const sortKey = sortKeyOf(id);
  return {
    name: captionOf(grant),
    ...(grant.kind === "assignment" ? writeFields(ASSIGNMENT, grant) : writeFields(DELEGATION, grant)),
    ...writeHolder(holder),
    startsAt: periods[0] ? toDateTime(periods[0].from) : null,
    expiresAt: expiryOf(grant),
    ...(periods.length !== 1 && { periods: JSON.stringify(periods) }),
    ...(sortKey !== id && { sortKey }),
  };
}

function readPeriods(node: Properties): Period[] {
  if (typeof node.periods === "string") return JSON.parse(node.periods) as Period[];
  const { startsAt, expiresAt } = node as { startsAt: DateTime<number>; expiresAt?: DateTime<number> | null };
  return [
    { from: toInstant(startsAt), until: expiresAt === undefined || expiresAt === null ? null : toInstant(expiresAt) },
  ];
}

export function readGrant(node: Properties): Grant {
  const own =
    node.kind === "assignment"
      ? readFields<Own<Assignment>>(ASSIGNMENT, node)
      : readFields<Own<Delegation>>(DELEGATION, node);
  return Object.assign(own, { holder: readHolder(node), periods: readPeriods(node) });
}

const FIELDS: Record<string, Codec> = { ...ASSIGNMENT, ...DELEGATION };
const those = (areInstants: boolean) =>
  Object.keys(FIELDS).filter((name) => (FIELDS[name] === instant) === areInstants);

/** The properties that `readGrant` reads. */
export const GRANT_COLUMNS = {
  values: [...those(false), "holder", "holderKind", "periods"],
  instants: [...those(true), "startsAt", "expiresAt"],
};

/** The relationship from a delegation's source to it. Its properties repeat the node's, for people who read the graph. */
export function linkOf(delegation: Delegation): Properties {
  const { createdAt, depth, furtherSteps, mode, scope, when, rule, endedAt, endReason } = DELEGATION;
  const shown = { createdAt, depth, furtherSteps, mode, scope, when, rule, endedAt, endReason };
  return {
    type: delegation.state === "ENDED" ? "DELEGATED" : "DELEGATES",
    properties: {
      ...writeFields<Pick<Delegation, keyof typeof shown>>(shown, delegation),
      expiresAt: expiryOf(delegation),
    },
  };
}
