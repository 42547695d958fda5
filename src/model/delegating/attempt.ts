import type { Catalogue } from "../catalogue/catalogue.js";
import { itemsOf, NO_ITEMS, type Items } from "../catalogue/records.js";
import { rightsOf, type Rights } from "../grants/carried.js";
import { depthOf, extend, isDelegated, type Path } from "../grants/path.js";
import type { Delegation, Holder } from "../grants/records.js";
import type { Standing } from "../grants/standing.js";
import { compareIds, sortedIds } from "../ids.js";
import type { Request } from "../input/requests.js";
import { purposeLimitsOf } from "../purposes/narrowing.js";
import type { Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { addDuration } from "../time/duration.js";
import { LAST_INSTANT, type Instant } from "../time/instant.js";
import { before, firstFrom, join, since, type Periods } from "../time/periods.js";
import { isOpenEnded, requestedPeriods, type Validity } from "../time/validity.js";
import type { Write } from "../write.js";
import type { DelegationRule } from "./records.js";
import { insideTerm } from "./term.js";

/** A delegation as it would be, under one source and one rule, for the checks to judge. */
export interface Attempt {
  readonly write: Write;
  readonly delegator: Standing;
  readonly path: Path<Delegation>;
  /** The `except` that was asked for, before the rule's joined it. */
  readonly except: readonly string[];
}

export type RequestCheck = (attempt: Attempt) => Refusal | Refusal[] | undefined;

/** A request for one recipient. */
export interface Asking {
  readonly write: Write;
  readonly request: Request<"delegate">;
  readonly delegator: Standing;
  readonly holder: Holder;
}

/** Rules that ask for more consent come first, so that a laxer one is never a way round them. */
function strictestFirst(a: DelegationRule, b: DelegationRule): number {
  const laxity = ({ approver, acceptance }: DelegationRule) => (approver === null ? 2 : 0) + (acceptance ? 0 : 1);
  return laxity(a) - laxity(b) || compareIds(a.id, b.id);
}

function applies(rule: DelegationRule, source: Path): boolean {
  return source.carried.roles.has(rule.from) || (isDelegated(source) && source.grant.rule === rule.id);
}

/** The rules that apply to a source, and any others, in the order in which they are tried. */
export function rulesFor(state: State, source: Path, others: readonly DelegationRule[] = []): DelegationRule[] {
  const { delegationRules: rules } = state;
  const { roles } = source.carried;
  const bound = isDelegated(source) ? rules.get(source.grant.rule) : undefined;
  const near = rules.size <= roles.size ? rules.all() : [...roles].flatMap((role) => rules.where("from", role));
  const applying = [...near, ...(bound ? [bound] : [])].filter((rule) => applies(rule, source));
  return [...new Set([...applying, ...others])].sort(strictestFirst);
}

export function allowedBy(catalogue: Catalogue, rule: DelegationRule): Rights {
  return rightsOf(catalogue, rule.what ?? { ...NO_ITEMS, roles: [rule.from] });
}

/** Binds a delegation to a rule. What the rule excepts, and the delegation would carry, joins its `except`. */
export function bind(catalogue: Catalogue, path: Path<Delegation>, rule: DelegationRule): Path<Delegation> {
  const { grant, source, carried } = path;
  const joining = rule.except.filter((id) => catalogue.permissions.includes(carried.permissions, id));
  if (joining.length === 0 && grant.rule === rule.id) return path;
  return extend(catalogue, source, { ...grant, rule: rule.id, except: sortedIds([...grant.except, ...joining]) });
}

/** The periods from now on that a request comes to. `began` is when the delegation first began, if it has. */
export function periodsFor(
  validity: Validity,
  source: Path,
  rule: DelegationRule | undefined,
  now: Instant,
  began?: Instant,
): Periods {
  if (!isOpenEnded(validity)) return since(requestedPeriods(validity, now), now);
  const from = Math.max(validity.from ?? now, now);
  // A `from` that is given is asked for, so that one outside the source's periods is refused and not moved.
  const asked = validity.from === null ? [] : [{ from, until: from + 1 }];
  const left = since(source.grant.periods, from);
  const inTerm = insideTerm(rule, left);
  // With nothing left inside the term, it asks for all, and the rule says why not.
  const periods = join([...asked, ...(inTerm.length > 0 ? inTerm : left)]);
  const maxDuration = rule?.maxDuration ?? null;
  if (maxDuration === null) return periods;
  const cut = before(periods, Math.min(addDuration(began ?? firstFrom(periods), maxDuration), LAST_INSTANT));
  return cut.length > 0 ? cut : periods;
}

export function stepsFor(asked: number | null, source: Path, rule: DelegationRule | undefined): number | null {
  if (asked !== null) return asked;
  const bySource = isDelegated(source) ? (source.grant.furtherSteps ?? Infinity) - 1 : Infinity;
  const steps = Math.min(bySource, (rule?.maxDepth ?? Infinity) - depthOf(source.grant) - 1);
  return steps === Infinity ? null : Math.max(steps, 0);
}

/** The delegation that a request would make. It has no id and no key yet. */
export function attemptOf(asking: Asking, items: Items, source: Path, rule: DelegationRule | undefined): Attempt {
  const { write, request, delegator, holder } = asking;
  const { state, caller, now } = write;
  const { mode, validity } = request;
  const needsAcceptance = mode === "HANDOVER" || rule?.acceptance === true;
  const approver = rule?.approver ?? null;
  const grant: Delegation = {
    kind: "delegation",
    id: "",
    key: 0,
    holder,
    state: needsAcceptance || approver !== null ? "PENDING" : "ACTIVE",
    endReason: null,
    endedAt: null,
    scope: request.scope ?? source.grant.scope,
    periods: periodsFor(validity, source, mode === "HANDOVER" ? undefined : rule, now),
    recurrence: validity.recurrence,
    when: request.when,
    createdAt: now,
    createdBy: caller,
    reason: request.reason,
    ...itemsOf(items),
    except: request.except,
    onwardTo: [request.onwardTo, rule?.onwardTo ?? null].filter((each) => each !== null),
    maker: delegator.user.id,
    proxy: caller === delegator.user.id ? null : caller,
    source: source.grant.id,
    delegator: delegator.user.id,
    depth: depthOf(source.grant) + 1,
    rule: rule?.id ?? "",
    mode,
    furtherSteps: stepsFor(request.furtherSteps, source, rule),
    where: request.where,
    excluded: [],
    acceptance: needsAcceptance ? "AWAITED" : "NOT_ASKED",
    approval: approver === null ? "NOT_ASKED" : "AWAITED",
    approver,
    quorum: rule?.quorum && { ...rule.quorum, given: [] },
    ticket: request.ticket,
    spent: null,
    kept: [],
    formerUpstream: [],
    wasTransfer: false,
    ...(request.allowance && { allowance: { account: null, ...request.allowance } }),
    ...purposeLimitsOf(source.grant, request),
  };
  const path = extend(state.catalogue, source, grant);
  return { write, delegator, path: rule ? bind(state.catalogue, path, rule) : path, except: request.except };
}
