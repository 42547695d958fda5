import type { Write } from "../histories/terms.js";
import { activeFor } from "../naive/activation.js";
import { carriedBy } from "../naive/content.js";
import { APPROVALS } from "../naive/language.js";
import { grantsReaching, reachedBy } from "../naive/reach.js";
import { isSubset, union } from "../naive/sets.js";
import { delegations, find, person, type World } from "../naive/world.js";

const mayDoAll = (world: World, as?: string) =>
  as === undefined || grantsReaching(world, as).some((grant) => carriedBy(world, grant).permissions.has("locum:admin"));

function* unfitRequests({ name }: Write, was: World, is: World) {
  for (const grant of name === "delegate" ? delegations(is).filter(({ id }) => !find(was.grants, id)) : []) {
    const rule = find(is.delegationRules, grant.rule)!;
    if (rule.requireReason && !grant.reason?.trim()) yield `${grant.id} was made with no reason`;
    const active = activeFor(was, grant.delegator).filter((held) => held.grant.id === grant.source);
    const isActive = (part: "roles" | "permissions") =>
      isSubset(carriedBy(is, grant)[part], union(active.map((held) => held[part])));
    if (rule.fromActive && !(isActive("roles") && isActive("permissions")))
      yield `${grant.id} lends what was not active`;
  }
}

function* unfitApprover({ as, name, input }: Write, was: World) {
  const grant = name === "approve" ? find(delegations(was), input.id) : undefined;
  if (!grant?.quorum?.where || mayDoAll(was, as)) return;
  for (const to of reachedBy(was, grant)) {
    const seen = { approver: person(was, as!), delegator: person(was, grant.maker), to: person(was, to) };
    if (!APPROVALS[grant.quorum.where](seen)) yield `${as} approved ${grant.id}, and fails its condition for ${to}`;
  }
}

function* forbiddenSplices(was: World, is: World) {
  // A rule that this step edits or takes away binds as the step leaves it.
  const isBanned = ({ id, rule }) =>
    (find(is.grants, id)?.["rule"] ?? rule) === rule &&
    [was, is].every(({ delegationRules }) => find(delegationRules, rule)?.splice === false);
  for (const grant of delegations(is)) {
    const before = find(delegations(was), grant.id);
    const link = before && find(delegations(was), before.source);
    if (link && grant.kept.length > before.kept.length && (isBanned(before) || isBanned(link)))
      yield `${grant.id} was spliced past ${link.id}`;
  }
}

function* prolongedActivations(was: World, is: World) {
  const now = is.sessions.flatMap(({ activations }) => activations);
  for (const { key, grant, occasion } of was.sessions.flatMap(({ activations }) => activations)) {
    const same = now.find((each) => each.key === key);
    if (same && (same.occasion?.deadline ?? Infinity) > (occasion?.deadline ?? Infinity))
      yield `an activation of ${grant} was put off`;
  }
}

function* gainsByNewRole({ as, name }: Write, was: World, is: World) {
  if (name !== "addRole" || mayDoAll(was, as)) return;
  for (const grant of is.grants) {
    const before = carriedBy(was, find(was.grants, grant.id)!);
    if (!isSubset(carriedBy(is, grant).permissions, before.permissions)) yield `${grant.id} gains by a new role`;
  }
}

/** What a step did that the further terms of rules, assignments and admin rules forbid. */
export function* brokenTerms(step: Write, was: World, is: World) {
  yield* unfitRequests(step, was, is);
  yield* unfitApprover(step, was);
  yield* forbiddenSplices(was, is);
  yield* prolongedActivations(was, is);
  yield* gainsByNewRole(step, was, is);
}
