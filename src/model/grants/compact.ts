import type { Assignment, Delegation, Grant } from "./records.js";

const NONE: readonly never[] = [];

/** A list that has grown has room to spare, and its copy has none. */
const trim = <Item>(list: readonly Item[]) => (list.length === 0 ? NONE : list.slice());

function compactAssignment(grant: Assignment): Required<Omit<Assignment, "maxActivation">> {
  return {
    kind: "assignment",
    id: grant.id,
    key: grant.key,
    holder: grant.holder,
    state: grant.state,
    endReason: grant.endReason,
    endedAt: grant.endedAt,
    scope: grant.scope,
    periods: trim(grant.periods),
    recurrence: grant.recurrence,
    when: grant.when,
    createdAt: grant.createdAt,
    createdBy: grant.createdBy,
    reason: grant.reason,
    role: grant.role,
    mobile: grant.mobile,
    activation: grant.activation,
    entry: grant.entry === grant.id ? grant.id : grant.entry,
    begun: grant.begun,
  };
}

/** Keys that few delegations have, and that are absent from the rest. */
const RARE = ["allowance", "request", "amends", "purposes", "level", "quorum"] as const;

function compactDelegation(grant: Delegation): Required<Omit<Delegation, (typeof RARE)[number]>> {
  return {
    kind: "delegation",
    id: grant.id,
    key: grant.key,
    holder: grant.holder,
    state: grant.state,
    endReason: grant.endReason,
    endedAt: grant.endedAt,
    scope: grant.scope,
    periods: trim(grant.periods),
    recurrence: grant.recurrence,
    when: grant.when,
    createdAt: grant.createdAt,
    createdBy: grant.createdBy,
    reason: grant.reason,
    roles: trim(grant.roles),
    abilities: trim(grant.abilities),
    permissions: trim(grant.permissions),
    except: trim(grant.except),
    onwardTo: trim(grant.onwardTo),
    maker: grant.maker,
    proxy: grant.proxy,
    source: grant.source,
    delegator: grant.delegator,
    depth: grant.depth,
    rule: grant.rule,
    mode: grant.mode,
    furtherSteps: grant.furtherSteps,
    where: grant.where,
    excluded: trim(grant.excluded),
    acceptance: grant.acceptance,
    approval: grant.approval,
    approver: grant.approver,
    ticket: grant.ticket,
    spent: grant.spent,
    kept: trim(grant.kept),
    formerUpstream: trim(grant.formerUpstream),
    wasTransfer: grant.wasTransfer,
  };
}

/**
 * An equal grant, as a state keeps it. V8 gives all that one literal makes the same layout. A grant that was spread
 * or read field by field may get its own, which takes up to five times the memory and slows all code that reads it.
 */
export function compact(grant: Grant): Grant {
  if (grant.kind === "assignment") {
    const { maxActivation } = grant;
    return Object.assign(compactAssignment(grant), maxActivation === undefined ? undefined : { maxActivation });
  }
  const compacted = compactDelegation(grant);
  for (const key of RARE) if (grant[key] !== undefined) Object.assign(compacted, { [key]: grant[key] });
  return compacted;
}
