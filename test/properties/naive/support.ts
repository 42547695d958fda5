import type { Activation, Delegation, Grant, Session } from "../../../src/model/index.js";
import { activeFor } from "./activation.js";
import { carriedBy, expand, withImplying, withJuniors } from "./content.js";
import { isInForce } from "./decision.js";
import { DURATIONS } from "./language.js";
import { reachedBy } from "./reach.js";
import { isSubset, meets } from "./sets.js";
import { covers, delegations, find, firstFrom, inPeriods, lastUntil, pathOf, rootOf, turningPoints } from "./world.js";
import type { World } from "./world.js";

const untrue = (subject: string, claims: Record<string, boolean>) =>
  Object.entries(claims).flatMap(([claim, holds]) => (holds ? [] : `${subject} should ${claim}`));

const steps = ({ furtherSteps }: Delegation) => furtherSteps ?? Infinity;

function staysInsideSource(world: World, grant: Delegation) {
  const source = find(world.grants, grant.source)!;
  const instants = turningPoints([grant, source], world.now);
  return {
    "have an ACTIVE source": source.state === "ACTIVE",
    "stay inside its source's scope": covers(source.scope, grant.scope),
    "stay inside its source's periods": instants.every(
      (at) => !inPeriods(grant.periods, at) || inPeriods(source.periods, at),
    ),
    "have fewer further steps than its source":
      source.kind === "assignment" || (steps(grant) <= steps(source) - 1 && source.ticket === null),
    "know its depth": grant.depth === pathOf(world, grant).length - 1,
    "have a source that reaches its delegator": reachedBy(world, source).includes(grant.delegator),
    "carry something": carriedBy(world, grant).roles.size + carriedBy(world, grant).permissions.size > 0,
    "reach its user": grant.holder.kind !== "USER" || reachedBy(world, grant).length === 1,
    "be PENDING just while consent is awaited":
      (grant.state === "PENDING") === [grant.acceptance, grant.approval].includes("AWAITED"),
  };
}

function keepsItsRule(world: World, grant: Delegation) {
  const rule = find(world.delegationRules, grant.rule);
  if (!rule) return { "have a rule": false };
  const { roles, permissions } = carriedBy(world, grant);
  const what = rule.what ?? { roles: [rule.from], abilities: [], permissions: [] };
  const start = grant.mode === "HANDOVER" ? Math.max(firstFrom(grant), grant.createdAt) : firstFrom(grant);
  return {
    "have a root that carries its rule's `from`": carriedBy(world, rootOf(world, grant)).roles.has(rule.from),
    "carry only roles that its rule allows": isSubset(roles, withJuniors(world, what.roles)),
    "carry only permissions that its rule allows": isSubset(permissions, expand(world, what)),
    "carry nothing that its rule excepts": !meets(permissions, withImplying(world, rule.except)),
    "go to a kind of holder that its rule allows": rule.recipients.includes(grant.holder.kind),
    "have a mode that its rule allows": grant.wasTransfer || rule.modes.includes(grant.mode),
    "be no deeper than its rule allows": grant.depth + steps(grant) <= (rule.maxDepth ?? Infinity),
    "lie inside its rule's term": turningPoints([grant, { ...grant, periods: rule.validity ?? [] }], world.now).every(
      (at) => !rule.validity || !inPeriods(grant.periods, at) || inPeriods(rule.validity, at),
    ),
    "be approved just when enough different people have":
      !grant.quorum ||
      (grant.approval === "GIVEN") === new Set(grant.quorum.given.map(({ by }) => by)).size >= grant.quorum.count,
    "last no longer than its rule allows": lastUntil(grant) - start <= (DURATIONS[rule.maxDuration!] ?? Infinity),
  };
}

function isLive(world: World, grant: Grant) {
  const holders = { USER: world.users, GROUP: world.groups, ROLE: world.roles }[grant.holder.kind];
  return {
    "have a holder": holders.some(({ id }) => id === grant.holder.id),
    "have time left": lastUntil(grant) > world.now,
    "have a role": grant.kind === "delegation" || find(world.roles, grant.role) !== undefined,
    "have a source": grant.kind === "assignment" || find(world.grants, grant.source) !== undefined,
  };
}

function staysActive(world: World, { user }: Session, activation: Activation) {
  const grant = find(world.grants, activation.grant)!;
  const ticket = grant.kind === "delegation" ? grant.ticket : null;
  const isActive = (other) => activeFor(world, other.user).some(({ roles }) => roles.has(other.role));
  const { maxActivation } = rootOf(world, grant);
  const { occasion } = activation;
  return {
    "have a reason and time left, if it is behind glass":
      !maxActivation || (occasion !== undefined && world.now < occasion.at + DURATIONS[maxActivation]),
    "be in force": isInForce(world, grant),
    "reach its user": reachedBy(world, grant).includes(user),
    "be no RELAY": grant["mode"] !== "RELAY",
    "carry its role": activation.role === null || carriedBy(world, grant).roles.has(activation.role),
    "meet its ticket's dependencies":
      !ticket || (ticket.whileActive.every(isActive) && !ticket.whileInactive.some(isActive)),
    "be within its ticket": (grant["spent"]?.activations ?? 0) <= (ticket?.maxActivations ?? Infinity),
  };
}

/** All that goes beyond its source, or has outlived what it rests on. */
export function unsupported(world: World): string[] {
  const dangling = [
    ...world.grants.flatMap((grant) => untrue(`Grant ${grant.id}`, isLive(world, grant))),
    ...world.blocks.flatMap(({ id, until }) =>
      untrue(`Block ${id}`, { "have time left": (until ?? Infinity) > world.now }),
    ),
    ...world.keys.flatMap(({ id, user }) =>
      untrue(`Key ${id}`, { "have a user": find(world.users, user) !== undefined }),
    ),
    ...world.sessions.flatMap(({ id, user, until, activations }) =>
      untrue(`Session ${id}`, {
        "have a user": find(world.users, user) !== undefined,
        "have time left": until > world.now,
        "have only live grants active": activations.every(({ grant }) => find(world.grants, grant) !== undefined),
      }),
    ),
  ];
  if (dangling.length > 0) return dangling;
  return [
    ...delegations(world).flatMap((grant) =>
      untrue(`Delegation ${grant.id}`, { ...staysInsideSource(world, grant), ...keepsItsRule(world, grant) }),
    ),
    ...world.sessions.flatMap((session) =>
      session.activations.flatMap((each) =>
        untrue(`${each.grant}, active in ${session.id},`, staysActive(world, session, each)),
      ),
    ),
  ];
}
