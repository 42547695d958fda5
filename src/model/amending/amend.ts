import { describeCaller } from "../administration/powers.js";
import { namedHolder, namedItems, requireAll } from "../catalogue/names.js";
import { countItems, NO_ITEMS, type Items } from "../catalogue/records.js";
import type { Asking } from "../delegating/attempt.js";
import { delegatorOf, sourcesOf } from "../delegating/delegate.js";
import { judgeItems } from "../delegating/judge.js";
import { itemsOutside } from "../grants/carried.js";
import { endGrant } from "../grants/edits.js";
import { namedDelegation } from "../grants/named-delegation.js";
import { pathOf } from "../grants/path.js";
import { holderKey, type Delegation, type Holder } from "../grants/records.js";
import type { Request } from "../input/requests.js";
import { same } from "../json.js";
import { placed, refuse, refuseAny, type Refusal } from "../refusal.js";
import { ownStepOn } from "../revoking/authority.js";
import { drawingOn } from "../usage/allowances.js";
import { describeGrant, quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { amendmentsOf, lastTraceOf, meantBy, numbering } from "./family.js";
import { widenInPlace } from "./in-place.js";
import { contentOf, contentWith, itemsWithout, requestLike } from "./terms.js";

interface Amending {
  readonly write: Write;
  readonly reason: string | null;
  readonly nextId: () => string;
}

function requireAmendable(write: Write, grant: Delegation): void {
  const path = pathOf(write.state, grant);
  if (ownStepOn(write, path) !== path) {
    const only = `only its delegator, ${quote(grant.delegator)}, may`;
    refuse("NOT_AUTHORIZED", `${describeCaller(write)} may not amend ${describeGrant(grant)}; ${only}.`);
  }
  const why =
    (grant.mode === "HANDOVER" && "is a HANDOVER, which moves one assignment whole") ||
    (grant.amends !== undefined && `only waits to widen ${quote(grant.amends)}; amend that`) ||
    (grant.kept.length > 0 && "keeps the limits of a link that was revoked above it; make a new delegation");
  if (why) refuse("INVALID", `Delegation ${quote(grant.id)} ${why}.`);
}

function askingLike({ write, reason }: Amending, like: Delegation, holder: Holder, terms: object = {}): Asking {
  const request = { ...requestLike(write, like, holder, reason), ...terms };
  return { write, request, delegator: delegatorOf(write, request), holder };
}

/** Makes new members as `delegate` would, on the terms of one that is there. */
function makeLike({ write, nextId }: Amending, asking: Asking, like: Delegation) {
  const { request, delegator, holder } = asking;
  const verdict = judgeItems(asking, request, sourcesOf(write, delegator, request.source));
  const made = (verdict.made ?? []).map((grant) => ({
    ...grant,
    id: nextId(),
    key: write.draft.nextKey(),
    reason: grant.reason ?? like.reason,
    onwardTo: [...like.onwardTo, ...grant.onwardTo.filter((each) => !like.onwardTo.some((old) => same(old, each)))],
    excluded: same(holder, like.holder) ? like.excluded : [],
    ...drawingOn(like),
  }));
  for (const grant of made) write.draft.put("grants", grant);
  return { made, refusals: verdict.refusals ?? [] };
}

/** Those of some items that a delegation does not both name and carry. */
function newTo({ state }: Write, grant: Delegation, items: Items): Items {
  return itemsWithout(items, itemsWithout(grant, itemsOutside(state.catalogue, grant, pathOf(state, grant).carried)));
}

/** Adds to one of a holder's delegations or, where none can take it, makes another beside them. */
function addItems(amending: Amending, members: readonly Delegation[], items: Items): readonly Refusal[] {
  const { write } = amending;
  const { draft, state, now } = write;
  const offered = members.flatMap((member) => amendmentsOf(write, member));
  const added = [...members, ...offered].reduce((left, member) => newTo(write, member, left), items);
  const [like] = members;
  if (!like || countItems(added) === 0) return [];
  const objections: Refusal[] = [];
  for (const member of members) {
    // The new amendment takes in the one that waits, which must not stand in its way meanwhile.
    const [earlier] = amendmentsOf(write, member);
    if (earlier) endGrant(draft, earlier, "MERGED", now);
    const content = contentWith(state.catalogue, contentOf(earlier ?? member), added);
    const result = widenInPlace(askingLike(amending, member, member.holder), member, content, added);
    if (result === "DONE") return [];
    if (earlier) draft.put("grants", earlier);
    objections.push(...result);
  }
  const { except } = contentWith(state.catalogue, requestLike(write, like, like.holder, null), added);
  const asking = askingLike(amending, like, like.holder, { ...added, except, source: null });
  const { refusals } = makeLike(amending, asking, like);
  const isBesideThePoint = ({ code }: Refusal) => code === "WIDTH_EXCEEDED" && objections.length > 0;
  return refusals.length > 0 ? [...objections, ...refusals.filter((each) => !isBesideThePoint(each))] : [];
}

function requireWellFormed({ state }: Write, { add, to }: Request<"amend">): void {
  if (countItems(add ?? NO_ITEMS) + to.length === 0)
    refuse("INVALID", "Name some items in `add`, or some recipients in `to`.", { path: ["add"] });
  requireAll(
    state,
    namedItems(add, "add"),
    to.flatMap((holder, i) => namedHolder(holder, "to", i)),
  );
}

export const amendFamily: Handler<"amend"> = function* (write, request) {
  const [first = namedDelegation(write, lastTraceOf(write, request.id)).grant, ...others] = meantBy(write, request.id);
  const members = [first, ...others];
  for (const member of members) requireAmendable(write, member);
  requireWellFormed(write, request);
  const amending = { write, reason: request.reason, nextId: numbering(write, first) };
  const byHolder = new Map<string, Delegation[]>();
  for (const member of members) {
    const key = holderKey(member.holder);
    byHolder.set(key, [...(byHolder.get(key) ?? []), member]);
  }

  const refusals: Refusal[] = [];
  const [pattern = []] = byHolder.values();
  for (const [i, holder] of request.to.entries()) {
    if (byHolder.has(holderKey(holder))) continue;
    const results = pattern.map((like) => makeLike(amending, askingLike(amending, like, holder), like));
    refusals.push(...results.flatMap((result) => placed(result.refusals, () => ["to", i])));
    byHolder.set(
      holderKey(holder),
      results.flatMap(({ made }) => made),
    );
    yield;
  }
  for (const theirs of byHolder.values()) {
    refusals.push(...placed(addItems(amending, theirs, request.add ?? NO_ITEMS), () => ["add"]));
    yield;
  }
  refuseAny(refusals);
  if (write.draft.changes().length > 0) write.refusesBreachOf = () => true;
};
