import { describeCaller, mayDrawOn } from "../administration/powers.js";
import { makeBlock } from "../blocks/commands.js";
import { lossFrom } from "../blocks/loss.js";
import { named, namedItems, requireAll } from "../catalogue/names.js";
import { itemsOf, type Items } from "../catalogue/records.js";
import { ruleOf } from "../delegating/bound-rule.js";
import { isNothing, NO_RIGHTS, rightsWithout, type Rights } from "../grants/carried.js";
import { amend, endGrant, exclude } from "../grants/edits.js";
import { namedDelegation } from "../grants/named-delegation.js";
import { delegationsOn, extend, type Path } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import type { Delegation, Holder } from "../grants/records.js";
import { peopleOf } from "../grants/standing.js";
import { without } from "../ids.js";
import type { Request } from "../input/requests.js";
import { placed, refuse, refuseAny } from "../refusal.js";
import { describeGrant, describeHolder, describeItems, listIds, quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { forbidLocalOnOwn, lackOfAuthorityToRevoke, ownStepOn } from "./authority.js";
import { touchedByStrong, type Touch } from "./dominance.js";
import { requireSpliceable } from "./splice-bans.js";
import { splice } from "./splice.js";
import { meantBy, stillHeldVia } from "./still-held.js";
import { requireCarried, subtract } from "./subtraction.js";

type Revocation = Request<"revoke">;

function requireWellFormed(write: Write, path: Path<Delegation>, request: Revocation): void {
  const { state } = write;
  const { only, users, resilience, dominance } = request;
  const { grant } = path;
  if (users && grant.holder.kind === "USER") {
    refuse(
      "INVALID",
      `\`users\` is for a delegation to a group or role, and ${describeGrant(grant)} is to one user; leave it out.`,
      { path: ["users"] },
    );
  }
  if (users && only && resilience === "DELETE")
    refuse("INVALID", "Members lose all of a delegation or none; give `only` or `users`, not both.", {
      path: ["only"],
    });
  if (request.blockId !== null && resilience === "DELETE")
    refuse("INVALID", "Only a NEGATIVE revocation makes a block; leave out `blockId`.", { path: ["blockId"] });
  requireAll(state, namedItems(only, "only"), named("users", users, "users"));
  if (only) requireCarried(state.catalogue, path, only, dominance === "STRONG");

  const outsiders = users ? without(users, peopleOf(state, grant.holder)) : [];
  if (outsiders.length === 0) return;
  const fact = `${listIds(outsiders)} cannot be found in ${describeHolder(grant.holder)}`;
  // Excluding someone in advance is harmless. Blocking them, or taking their other delegations, is not.
  if (resilience === "NEGATIVE" || dominance === "STRONG")
    refuse("NOT_HELD", `${fact}; name only its members.`, { path: ["users"], users: outsiders });
  write.warnings.push(`${fact}; the delegation will not reach them if they join.`);
}

/** Makes the blocks, and gives what they take from the delegation. */
function block(
  write: Write,
  path: Path<Delegation>,
  holders: readonly Holder[],
  items: Items,
  request: Revocation,
): Rights {
  const { state } = write;
  const { dominance, propagation, reason } = request;
  const stem = request.blockId ?? write.newId();
  const blocks = holders.map((holder, i) => {
    const id = holders.length > 1 ? `${stem}/${i + 1}` : stem;
    return makeBlock(
      write,
      {
        id,
        holder,
        kind: dominance,
        ...items,
        propagation,
        scope: path.grant.scope,
        until: null,
        reason,
      },
      "blockId",
    );
  });
  const loss = lossFrom(state.catalogue, path, blocks.slice(0, 1));
  if (isNothing(loss)) {
    const why = "a WEAK block removes an item only where it is named, and nothing that is held in another way too";
    write.warnings.push(`Blocking ${describeItems(items)} takes nothing from ${describeGrant(path.grant)}: ${why}.`);
  }
  return loss;
}

/** Takes the items from every delegation that is touched, and gives what the first of them loses. */
function takeAway(write: Write, touches: readonly Touch[], items: Items, request: Revocation): Rights {
  const { draft, state, now } = write;
  const [target] = touches;
  const plans = touches.map((touch) => {
    const { path, users } = touch;
    const loseAll = path.grant.mode === "HANDOVER" || (touch === target && request.only === null);
    return {
      ...touch,
      left: users || loseAll ? null : subtract(state.catalogue, path, items, request.dominance === "STRONG"),
    };
  });
  if (request.propagation === "LOCAL") {
    for (const { path, users } of touches.toSorted((a, b) => a.path.grant.depth - b.path.grant.depth))
      splice(draft, path.grant.id, users);
  }
  for (const { path, users, left } of plans) {
    if (users) exclude(draft, path.grant, users);
    else if (left) amend(draft, path.grant, () => left);
    else endGrant(draft, path.grant, "REVOKED", now);
  }
  const [first] = plans;
  if (!first) return NO_RIGHTS;
  const { source, grant, carried } = first.path;
  return first.left
    ? rightsWithout(carried, extend(state.catalogue, source, { ...grant, ...first.left }).carried)
    : carried;
}

export const revoke: Handler<"revoke"> = (write, request) => {
  const { state, now } = write;
  const path = namedDelegation(write, request.id);
  const { grant } = path;
  refuseAny(lackOfAuthorityToRevoke(write, path, request.dependency));
  const rule = ruleOf(state, grant);
  if (request.resilience === "NEGATIVE" && !rule.blocks) {
    const why = `a block also stops what others delegate, and rule ${quote(rule.id)} does not have \`blocks: true\``;
    refuse("NOT_AUTHORIZED", `A NEGATIVE revocation of ${describeGrant(grant)} is not allowed: ${why}.`, {
      rule: rule.id,
      path: ["resilience"],
    });
  }
  requireWellFormed(write, path, request);

  const items = itemsOf(request.only ?? grant);
  const holders = request.users?.map((id) => ({ kind: "USER", id }) as const) ?? [grant.holder];
  const others = request.dominance === "STRONG" ? touchedByStrong(state, grant, holders, items, now) : [];
  const lacks = others.flatMap((other) => lackOfAuthorityToRevoke(write, other.path, null));
  refuseAny(placed(lacks, () => ["dominance"]));
  const touches = [{ path, users: request.users ?? undefined }, ...others];
  if (request.propagation === "LOCAL") {
    for (const touch of touches) {
      forbidLocalOnOwn(write, touch.path);
      requireSpliceable(write.draft, touch.path.grant, "propagation", touch.users);
    }
  }

  const taken =
    request.resilience === "NEGATIVE"
      ? block(write, path, holders, items, request)
      : takeAway(write, touches, items, request);
  const sought = request.only ? [taken, meantBy(state.catalogue, path, request.only)] : [taken];
  write.afterSettling.push(() => {
    write.stillHeldVia = stillHeldVia(state, holders, sought, grant.scope);
  });
};

export const relinquish: Handler<"relinquish"> = (write, { id }) => {
  const { draft, state, caller, now } = write;
  const path = namedDelegation(write, id);
  const { grant } = path;
  if (caller === null || !reachesUser(state, path, caller) || !mayDrawOn(write, path)) {
    refuse(
      "NOT_AUTHORIZED",
      `${describeCaller(write)} is not reached by ${describeGrant(grant)}, so cannot give it up${caller === grant.delegator ? "; revoke it instead" : ""}.`,
    );
  }
  if (grant.holder.kind === "USER") endGrant(draft, grant, "RELINQUISHED", now);
  else exclude(draft, grant, [caller]);
};

export const shrinkPath: Handler<"shrinkPath"> = (write, { id }) => {
  const { draft, caller, now } = write;
  const path = namedDelegation(write, id);
  const downwards = delegationsOn(path)
    .map(({ grant }) => grant)
    .reverse();
  const ownId = ownStepOn(write, path)?.grant.id;
  const own = downwards.findIndex((link) => link.id === ownId);
  if (own < 0) {
    refuse(
      "NOT_AUTHORIZED",
      `${describeCaller(write)} is not upstream of ${describeGrant(path.grant)}; only a delegator on its path can shrink it.`,
    );
  }
  const between = downwards.slice(own, -1);
  for (const link of between) requireSpliceable(draft, link, "id");
  if (write.onlyAsking) return;
  for (const link of between) {
    // A link that had to stay below the one before it has lost its source, and takes what is below with it.
    const current = draft.state.grants.get(link.id);
    if (current?.kind === "delegation" && current.delegator === caller) splice(draft, link.id);
    endGrant(draft, link, "REVOKED", now);
  }
};
