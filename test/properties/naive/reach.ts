import type { Delegation, Grant, Holder, Prerequisite } from "../../../src/model/index.js";
import { atOrBelow, carriedBy } from "./content.js";
import { DAY, DURATIONS, isTrue } from "./language.js";
import { isSubset, remembered } from "./sets.js";
import { assignments, covers, find, firstFrom, groupsOf, idsOf, lastUntil, linksOf, person } from "./world.js";
import { proxiesOf, upstreamOf, type World } from "./world.js";

const LEVELS = ["LOW", "MEDIUM", "HIGH"];

/** Histories give nobody a third experience score, so no trend ever counts. */
export function trustLevel(world: World, user: string) {
  const { alpha = 0.6, window = null } = find(world.settings, "trust") ?? {};
  const since = window === null ? -Infinity : (world.foreseenAt ?? world.now) - DURATIONS[window];
  const [experience, recommendation] = ["EXPERIENCE", "RECOMMENDATION"].map((kind) => {
    const scores = world.feedback.filter((each) => each.user === user && each.kind === kind && each.createdAt > since);
    const weights = scores.reduce((sum, { weight }) => sum + weight, 0);
    return weights > 0 ? scores.reduce((sum, { score, weight }) => sum + score * weight, 0) / weights : undefined;
  });
  const value = alpha * (experience ?? recommendation ?? 0) + (1 - alpha) * (recommendation ?? experience ?? 0);
  return Math.abs(value - 0.5) < 1e-9 ? "MEDIUM" : value > 0.5 ? "HIGH" : "LOW";
}

export const isOrIsIn = (world: World, user: string, { kind, id }: Holder) =>
  kind === "USER" ? id === user : kind === "GROUP" && groupsOf(world, user).has(id);

export const assignedTo = remembered((world: World, user: string) =>
  assignments(world).filter(({ holder }) => isOrIsIn(world, user, holder)),
);
export const begunFor = (world: World, user: string) =>
  assignedTo(world, user).filter((assignment) => firstFrom(assignment) <= world.now);

export function meetsPrerequisite(
  world: World,
  user: string,
  wanted: Prerequisite,
  scope: string | null,
  seen: object,
) {
  const counted = begunFor(world, user).filter((assignment) => !wanted.inScope || covers(assignment.scope, scope));
  const isMobileIn = (role: string) => {
    const explicit = counted.filter((assignment) => assignment.role === role);
    const deciding = explicit.length > 0 ? explicit : counted.filter((each) => atOrBelow(world, each.role).has(role));
    return deciding.some(({ mobile }) => mobile);
  };
  return (
    wanted.allOf.every(isMobileIn) &&
    (wanted.anyOf.length === 0 || wanted.anyOf.some(isMobileIn)) &&
    !wanted.noneOf.some((role) => assignedTo(world, user).some((each) => atOrBelow(world, each.role).has(role))) &&
    (wanted.groups.length === 0 || wanted.groups.some((group) => groupsOf(world, user).has(group))) &&
    isTrue(wanted.where, { ...seen, to: person(world, user) })
  );
}

function adminScopeOf(world: World, top: string) {
  const inLine = (role: string) => atOrBelow(world, top).has(role) || atOrBelow(world, role).has(top);
  const seniorsOf = (role: string) => idsOf(world.roles).filter((other) => atOrBelow(world, other).has(role));
  return new Set([...atOrBelow(world, top)].filter((role) => seniorsOf(role).every(inLine)));
}

export function rolesUnder(world: World, over): string[] {
  if (over.roles) return over.roles;
  if (over.domain) return [...atOrBelow(world, over.domain)];
  if (over.adminScope) return [...adminScopeOf(world, over.adminScope)];
  const { junior, senior, juniorOpen, seniorOpen } = over.range;
  return [...atOrBelow(world, senior)].filter(
    (role) =>
      atOrBelow(world, role).has(junior) && !(juniorOpen && role === junior) && !(seniorOpen && role === senior),
  );
}

function hasCoveringScope(world: World, user: string, grant: Delegation) {
  const lent = world.adminRules.filter(({ by }) => carriedBy(world, grant).roles.has(by));
  const administered = lent.flatMap(({ over }) => rolesUnder(world, over));
  return (
    administered.length === 0 ||
    begunFor(world, user).some(({ role }) => isSubset(administered, adminScopeOf(world, role)))
  );
}

export function meetsRequirements(world: World, user: string, grant: Delegation) {
  const rule = find(world.delegationRules, grant.rule);
  const seen = {
    to: person(world, user),
    delegator: person(world, grant.maker),
    principal: person(world, upstreamOf(world, grant)[0]),
  };
  const above = linksOf(world, grant).slice(0, -1);
  const prerequisites = [...(rule?.to ? [rule.to] : []), ...above.flatMap(({ onwardTo }) => onwardTo)];
  const permanent = lastUntil(grant) - firstFrom(grant) > 366 * DAY;
  const carried = world.permissions.filter(({ id }) => carriedBy(world, grant).permissions.has(id));
  const trust = LEVELS.indexOf(trustLevel(world, user));
  return (
    prerequisites.every((each) => meetsPrerequisite(world, user, each, grant.scope, seen)) &&
    isTrue(grant.where, seen) &&
    (!rule?.coveringScope || hasCoveringScope(world, user, grant)) &&
    carried.every(
      ({ requires, requiresIfPermanent, sensitivity }) =>
        isTrue(requires, seen) &&
        (!permanent || isTrue(requiresIfPermanent, seen)) &&
        LEVELS.indexOf(sensitivity) <= trust,
    )
  );
}

function reaches(world: World, grant: Grant, user: string) {
  const { holder } = grant;
  const isHolder =
    holder.kind === "ROLE"
      ? begunFor(world, user).some(({ role, scope }) => role === holder.id && covers(scope, grant.scope))
      : isOrIsIn(world, user, holder);
  if (!isHolder || grant.kind === "assignment") return isHolder;
  const barred = [...upstreamOf(world, grant), ...proxiesOf(world, grant), ...grant.excluded];
  return !barred.includes(user) && meetsRequirements(world, user, grant);
}

export const reachedBy = remembered((world: World, grant: Grant) =>
  idsOf(world.users).filter((user) => reaches(world, grant, user)),
);
export const grantsReaching = remembered((world: World, user: string) =>
  world.grants.filter((grant) => reachedBy(world, grant).includes(user)),
);
