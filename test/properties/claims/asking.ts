import type { Snapshot } from "../../../src/engine/index.js";
import { USERS } from "../histories/office.js";
import type { Write } from "../histories/terms.js";
import { carriedBy } from "../naive/content.js";
import { DAY } from "../naive/language.js";
import { grantsReaching, reachedBy } from "../naive/reach.js";
import { isSubset } from "../naive/sets.js";
import { delegations, find, pathOf, type World } from "../naive/world.js";
import { SETTINGS } from "./decisions.js";

export function* staleRequests({ requests, users, now }: World) {
  for (const { id, state, createdAt, holder, delegator } of requests) {
    if (state !== "PENDING" || now >= createdAt + 7 * DAY) yield `${id} should be PENDING, and under seven days old`;
    if (!find(users, holder.id) || !find(users, delegator)) yield `${id} should have both its people`;
  }
}

function carriesNoMore(world: World, than: World, id: string) {
  const [a, b] = [world, than].map((each) => carriedBy(each, find(each.grants, id)!));
  return isSubset(a.roles, b.roles) && isSubset(a.permissions, b.permissions);
}

/** After an amend, or consent to one: only the delegator's own delegations give more, and only with their consent. */
export function* faultsOfAmending({ as, name }: Write, before: Snapshot, after: Snapshot, was: World, is: World) {
  const merged = delegations(was).find(({ id, amends }) => amends && !find(is.grants, id));
  if (name !== "amend" && !(merged && ["accept", "approve"].includes(name))) return;
  const delegator = name === "amend" ? as : merged!.delegator;
  for (const grant of delegations(is).filter(({ state }) => state === "ACTIVE")) {
    const isNew = !find(was.grants, grant.id);
    const rule = find(is.delegationRules, grant.rule)!;
    const gained = isNew || !carriesNoMore(is, was, grant.id);
    if (gained && grant.delegator !== delegator) yield `${grant.id} gains, though it is not ${delegator}'s`;
    if (gained && name === "amend" && (rule.acceptance || rule.approver)) yield `${grant.id} gains without consent`;
    if (isNew || grant.delegator === delegator) continue;
    for (const user of USERS) {
      for (const setting of SETTINGS) {
        const had = before.whatCan(user, { ...setting, via: grant.id });
        const more = after.whatCan(user, { ...setting, via: grant.id }).filter((each) => !had.includes(each));
        if (more.length > 0) yield `${user} gains ${more} via ${grant.id}`;
      }
    }
  }
  for (const grant of was.grants.filter(({ state }) => state === "ACTIVE")) {
    const now = find(is.grants, grant.id);
    if (!now || !carriesNoMore(was, is, grant.id)) yield `${grant.id} has less`;
    else if (name === "amend" && !isSubset(reachedBy(was, grant), new Set(reachedBy(is, now))))
      yield `${grant.id} reaches fewer`;
  }
}

export function* leftAfterOffboarding({ name, input: { user } }: Write, world: World) {
  if (name !== "offboard") return;
  if (!find(world.users, user)!.disabled) yield `${user} is not disabled`;
  for (const { id } of grantsReaching(world, user)) yield `${id} still reaches ${user}`;
  for (const grant of world.grants)
    if (pathOf(world, grant).some((step) => step["delegator"] === user)) yield `${grant.id} still comes from ${user}`;
}
