import type { Delegation, Grant, Link } from "../../../src/model/index.js";
import { activeFor, alwaysNeedsActivation, isSeparated } from "./activation.js";
import { bearsOn, blockedFor } from "./blocks.js";
import { carriedBy, stagesOf, withImplying } from "./content.js";
import { inWindow, isTrue } from "./language.js";
import { coarsenessOf, isForAnotherPurpose, levelThrough } from "./purposes.js";
import { grantsReaching } from "./reach.js";
import { remembered, union, within } from "./sets.js";
import { covers, delegations, find, inPeriods, linksOf, pathOf, person, proxiesOf, rootOf } from "./world.js";
import { stepsOf, upstreamOf, type World } from "./world.js";

export interface Setting {
  resource?: { id?: string; attrs?: object };
  context?: object;
  session?: string;
  onBehalfOf?: string;
  purpose?: string;
  via?: string;
}

export const isInForce = remembered((world: World, grant: Grant) => {
  const path = pathOf(world, grant);
  return (
    path.every(({ state, periods }) => state === "ACTIVE" && inPeriods(periods, world.now)) &&
    [path[0], ...linksOf(world, grant)].every(({ recurrence }) => inWindow(recurrence, world.now))
  );
});

/** Evaluates an expression that sits on a link of a grant's path, or on its root. */
function evaluator(world: World, user: string, grant: Grant, setting: Setting) {
  const principal = upstreamOf(world, grant)[0] ?? user;
  const former = stepsOf(world, grant).flatMap(({ formerUpstream }) => formerUpstream);
  return (when: string | null, permission: string, on: Link | Grant) =>
    when === null ||
    isTrue(when, {
      ...setting,
      permission,
      subject: person(world, user),
      principal: person(world, principal),
      delegator: person(world, "maker" in on ? on.maker : principal),
      actors: union([[user], upstreamOf(world, grant), proxiesOf(world, grant), former]),
    });
}

function conditionsHold(world: World, grant: Grant, permission: string, holds: ReturnType<typeof evaluator>) {
  return stagesOf(world, grant).every(({ link, ways }) => {
    const on = link ?? rootOf(world, grant);
    const ruleWhen = "rule" in on ? find(world.delegationRules, on.rule as string)!.when : (on["ruleWhen"] ?? null);
    return (
      holds(on.when, permission, on) &&
      holds(ruleWhen, permission, on) &&
      ways.some((way) => way.permissions.has(permission) && holds(way.when, permission, on))
    );
  });
}

/** The delegator keeps what a transfer only implies. */
export function takenBy(world: World, transfer: Delegation) {
  const { ways, permissions } = carriedBy(world, transfer);
  return withImplying(world, within(union(ways.map(({ listed }) => listed)), permissions));
}

export const transfersOutOf = (world: World, user: string, grant: Grant) =>
  delegations(world).filter(
    ({ mode, source, delegator }) => mode === "TRANSFER" && source === grant.id && delegator === user,
  );

function isUsedUp(world: World, { allowance }: Link) {
  if (!allowance) return false;
  const { uses = 0, amount = 0 } = find(world.spendings, allowance.account!) ?? {};
  return uses === allowance.uses || Number(amount) === allowance.amount;
}

/** The tests of one grant that reaches a user, in their order. Each says whether a permission misses. */
function testsOf(world: World, user: string, grant: Grant, setting: Setting) {
  const { onBehalfOf, session } = setting;
  const resource = setting.resource?.id ?? null;
  const upstream = upstreamOf(world, grant);
  const holds = evaluator(world, user, grant, setting);
  const transfers = transfersOutOf(world, user, grant).filter(
    (each) => isInForce(world, each) && bearsOn(each.scope, resource),
  );
  const transferred = union(transfers.map((each) => takenBy(world, each)));
  const needed = session !== undefined || alwaysNeedsActivation(world, grant) || isSeparated(world, user, grant);
  const active = needed ? activeFor(world, user, session).filter((held) => held.grant === grant) : [];
  return Object.entries<(permission: string) => boolean>({
    PENDING: () => grant.state !== "ACTIVE",
    RELAY_ONLY: () => grant.kind === "delegation" && grant.mode === "RELAY",
    OTHER_PRINCIPAL: () => onBehalfOf !== undefined && !(upstream.length > 0 ? upstream : [user]).includes(onBehalfOf),
    OUTSIDE_VALIDITY: () => !isInForce(world, grant),
    OUT_OF_SCOPE: () => !covers(grant.scope, resource),
    CONDITION_FALSE: (permission) => !conditionsHold(world, grant, permission, holds),
    DELEGATOR_DISABLED: () => upstream.some((id) => find(world.users, id)!.disabled),
    BLOCKED: blockedFor(world, user, grant, resource, holds),
    TRANSFERRED: (permission) => transferred.has(permission),
    NEEDS_ACTIVATION: (permission) => needed && !active.some(({ permissions }) => permissions.has(permission)),
    OTHER_PURPOSE: () => isForAnotherPurpose(world, grant, setting),
    NOT_DISCLOSED: (permission) => levelThrough(world, user, grant, permission, setting) === undefined,
    ALLOWANCE_USED_UP: () => linksOf(world, grant).some((link) => isUsedUp(world, link)),
  });
}

/** Gives `check` for one user in one setting. */
export function decider(world: World, user: string, setting: Setting) {
  const grants = find(world.users, user)?.disabled === false ? grantsReaching(world, user) : [];
  const asked = grants
    .filter(({ id }) => setting.via === undefined || id === setting.via)
    .map((grant) => ({ grant, tests: testsOf(world, user, grant, setting) }));
  return (permission: string) => {
    const tried = asked
      .filter(({ grant }) => carriedBy(world, grant).permissions.has(permission))
      .map(({ grant, tests }) => ({ grant, reason: tests.find(([, misses]) => misses(permission))?.[0] }));
    const [best] = tried
      .flatMap(({ grant, reason }) => (reason ? [] : grant))
      .sort(
        (a, b) =>
          coarsenessOf(world, a) - coarsenessOf(world, b) ||
          pathOf(world, a).length - pathOf(world, b).length ||
          a.key - b.key,
      );
    return {
      allowed: best !== undefined,
      via: best ?? null,
      onBehalfOf: best ? (upstreamOf(world, best)[0] ?? null) : null,
      level: best ? levelThrough(world, user, best, permission, setting) : null,
      misses: best ? [] : tried,
    };
  };
}
