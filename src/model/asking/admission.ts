import { attemptOf, rulesFor, type Asking } from "../delegating/attempt.js";
import { countItems, NO_ITEMS, type Items } from "../catalogue/records.js";
import { sourcesOf } from "../delegating/delegate.js";
import { ITEM_KINDS, pathToItems } from "../delegating/item-faults.js";
import { faultsOf } from "../delegating/judge.js";
import type { DelegationRule } from "../delegating/records.js";
import { itemsOutside } from "../grants/carried.js";
import type { Path } from "../grants/path.js";
import { refusal, type Refusal, type RefusalCode } from "../refusal.js";
import { describeItems, quote } from "../words.js";
import { imagined } from "./imagined.js";

/** These would tell how the delegator stands today: whom they have lent to, until when they hold it, their blocks. */
const LEFT_TO_APPROVAL: ReadonlySet<RefusalCode> = new Set([
  "NOT_HELD",
  "WIDTH_EXCEEDED",
  "ALREADY_TRANSFERRED",
  "VALIDITY_EXCEEDS_SOURCE",
]);

/** Undefined if the source does not carry the items. */
function faultsUnder(asking: Asking, items: Items, source: Path, rule: DelegationRule): Refusal[] | undefined {
  if (countItems(itemsOutside(asking.write.state.catalogue, items, source.carried)) > 0) return undefined;
  return faultsOf(attemptOf(asking, items, source, rule), rule).filter(({ code }) => !LEFT_TO_APPROVAL.has(code));
}

/** Whether the delegator could pass on what is asked under requestable rules, from one source or from several. */
export function mayBeAsked(asking: Asking): boolean {
  const { write, request, delegator } = asking;
  const sources = delegator.user.disabled ? [] : sourcesOf(write, delegator, null);
  const passes = (items: Items) =>
    sources.some((source) =>
      rulesFor(write.state, source).some(
        (rule) => rule.requestable && faultsUnder(asking, items, source, rule)?.length === 0,
      ),
    );
  return (
    passes(request) ||
    (countItems(request) > 1 &&
      ITEM_KINDS.every((kind) => request[kind].every((id) => passes({ ...NO_ITEMS, [kind]: [id] }))))
  );
}

/**
 * What each requestable rule that offers these items has against the asker and their terms. It is judged on an imagined
 * assignment of the rule's `from`, and without its `by`, so it is the same whatever the delegator holds.
 */
export function opinionsOfRules(asking: Asking): { rule: DelegationRule; faults: Refusal[] }[] {
  const { write, request, delegator, holder } = asking;
  const { state, now } = write;
  const isOfDelegator = ({ code, users = [] }: Refusal) =>
    code === "NOT_AUTHORIZED" || (users.includes(delegator.user.id) && !users.includes(holder.id));
  return state.delegationRules
    .all()
    .filter(({ requestable }) => requestable)
    .flatMap((rule) => {
      const source = imagined(state.catalogue, delegator.user.id, rule.from, now);
      const faults = faultsUnder(asking, request, source, { ...rule, by: null })?.filter(
        (fault) => !isOfDelegator(fault),
      );
      return faults && !faults.some(({ code }) => code === "NO_RULE") ? { rule, faults } : [];
    });
}

/** Why a request that may not be made is refused, in words that do not depend on what the delegator holds. */
export function refusalsOfRequest(asking: Asking): Refusal[] {
  const { request, delegator } = asking;
  const opinions = opinionsOfRules(asking);
  if (opinions.length > 0 && opinions.every(({ faults }) => faults.length > 0))
    return opinions.flatMap(({ faults }) => faults);
  const what = `${describeItems(request)} of ${quote(delegator.user.id)} on these terms`;
  const remedy = "ask someone who can pass that on under a rule with `requestable: true`";
  return [
    refusal("NO_RULE", `No delegation rule lets you ask for ${what}; ${remedy}.`, { path: pathToItems(request) }),
  ];
}
