import { countItems, type Items } from "../catalogue/records.js";
import { attemptOf, bind, rulesFor, type Asking } from "../delegating/attempt.js";
import { ruleOf } from "../delegating/bound-rule.js";
import { faultsOf } from "../delegating/judge.js";
import { asksAtLeast } from "../delegating/quorum.js";
import type { DelegationRule } from "../delegating/records.js";
import { itemsOutside, type Content } from "../grants/carried.js";
import { isTaken } from "../grants/chosen-ids.js";
import { extend, pathOf } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import { without } from "../ids.js";
import type { Refusal } from "../refusal.js";
import { drawingOn } from "../usage/allowances.js";
import type { Write } from "../write.js";
import { contentOf } from "./terms.js";
import { widening } from "./widening.js";

const asksConsent = ({ acceptance, approver }: DelegationRule) => acceptance || approver !== null;

function consentOf({ state, acceptance, approval, approver, quorum }: Delegation) {
  return { state, acceptance, approval, approver, quorum };
}

/** Whether the same people were asked, whatever they have answered since. */
function asksTheSame(a: Delegation, b: Delegation): boolean {
  return (a.acceptance === "NOT_ASKED") === (b.acceptance === "NOT_ASKED") && asksAtLeast(a, b) && asksAtLeast(b, a);
}

function amendmentId(write: Write, { id }: Delegation): string {
  let next: string;
  do next = `${id}~${write.draft.nextKey()}`;
  while (isTaken(write, next));
  return next;
}

/**
 * Gives a delegation more content under its own rule, at once or by an amendment that waits for consent. If that cannot
 * be done it writes nothing, and gives what the rule has against the whole, which may be nothing.
 */
export function widenInPlace(asking: Asking, grant: Delegation, content: Content, added: Items): Refusal[] | "DONE" {
  const { write, delegator, request } = asking;
  const { draft, state, caller, now } = write;
  const { catalogue } = state;
  const { source } = pathOf(state, grant);
  if (countItems(itemsOutside(catalogue, added, source.carried)) > 0) return [];
  const own = ruleOf(state, grant);
  const whole = extend(catalogue, source, { ...grant, ...content, reason: request.reason });
  const except = without(content.except, own.except);
  const faultsUnder = (rule: DelegationRule) =>
    faultsOf({ write, delegator, path: bind(catalogue, whole, rule), except }, rule);
  const faults = faultsUnder(own);
  if (faults.length > 0) return faults;
  const rules = rulesFor(state, source, [own]);
  const stricter = rules.slice(0, rules.indexOf(own)).filter(asksConsent);
  if (stricter.some((rule) => faultsUnder(rule).length === 0)) return [];

  const bound = contentOf(bind(catalogue, whole, own).grant);
  const records = widening(state, grant, bound);
  if (!records) return [];
  const fresh = attemptOf(asking, content, source, own).path.grant;
  if (grant.state === "PENDING") {
    // An approver who has read it would go on to approve, under the same id, more than they saw.
    const mayHaveBeenRead = grant.approver !== null && draft.base.grants.has(grant.id);
    if (mayHaveBeenRead || !asksTheSame(grant, fresh)) return [];
    draft.put("grants", { ...grant, ...bound, ...consentOf(fresh) });
  } else if (fresh.state === "PENDING") {
    draft.put("grants", {
      ...grant,
      ...bound,
      ...consentOf(fresh),
      id: amendmentId(write, grant),
      key: draft.nextKey(),
      createdAt: now,
      createdBy: caller,
      reason: request.reason ?? grant.reason,
      amends: grant.id,
      ...drawingOn(grant),
    });
  } else for (const record of records) draft.put("grants", record);
  return "DONE";
}
