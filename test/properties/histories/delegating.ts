import type { Grant } from "../../../src/model/index.js";
import { carriedBy, partsOf, undelegable } from "../naive/content.js";
import { assignedTo, reachedBy } from "../naive/reach.js";
import { isSubset, without } from "../naive/sets.js";
import { assignments, covers, delegations, find, idsOf, upstreamOf, type World } from "../naive/world.js";
import { SCOPES, USERS } from "./office.js";
import { aCondition, aGroup, aPermission, aPrerequisite, aRequirement, aRole, asInput, aUser } from "./terms.js";
import { aValidity, someItems, type Move, type Turn } from "./terms.js";

const rulesFor = (world: World, source: Grant) =>
  world.delegationRules.filter(({ id, from }) => carriedBy(world, source).roles.has(from) || source["rule"] === id);

/** Delegations come first, and new ones most of all, so that trees get deep. */
function aSource({ dice, world }: Turn) {
  const usable = world.grants.filter(
    (grant) =>
      grant.state === "ACTIVE" &&
      grant["furtherSteps"] !== 0 &&
      !world.grants.some((each) => each["source"] === grant.id && each["mode"] === "TRANSFER" && dice.chance(0.7)) &&
      rulesFor(world, grant).length > 0 &&
      reachedBy(world, grant).length > 0,
  );
  const lent = usable.filter(({ kind }) => kind === "delegation").sort((a, b) => b.key - a.key);
  return dice.mostly(dice.one([lent.slice(0, 1), lent.slice(0, 1), lent, usable]), usable, 1) ?? dice.one(world.grants);
}

/** Some of what a grant carries. */
export function itemsFrom(turn: Turn, grant: Grant) {
  const { dice, world } = turn;
  const carried = carriedBy(world, grant);
  const roles = [...carried.roles];
  const permissions = without(carried.permissions, dice.chance(0.8) ? undelegable(world) : new Set());
  const abilities = idsOf(world.abilities).filter((id) => isSubset(partsOf(world, id), permissions));
  const options = [
    ...Array(3).fill({ roles: roles.slice(0, 1) }),
    { roles: dice.some(roles) },
    { permissions: dice.some(permissions, 3) },
    { abilities: dice.some(abilities), permissions: dice.several(permissions, dice.one([0, 1])) },
    { roles: dice.some(roles, 1), permissions: dice.some(permissions, 1) },
  ];
  return dice.mostly<object>(
    options.filter((items) => Object.values(items)[0].length > 0),
    [someItems(turn)],
    0.97,
  );
}

function recipients(turn: Turn, source: Grant, delegator: string) {
  const { dice, world } = turn;
  const others = without(idsOf(world.users), new Set([delegator, ...upstreamOf(world, source)]));
  // The same holder again is what STRONG revocations and counting constraints need.
  const again = delegations(world)
    .map(({ holder }) => holder)
    .filter(({ kind, id }) => kind !== "USER" || others.has(id));
  const user = () => ({ user: dice.mostly(others, USERS, 0.97) });
  if (again.length > 0 && dice.chance(0.2)) return [asInput(dice.one(again))];
  if (dice.chance(0.25)) return [dice.chance(0.6) ? { group: aGroup(turn) } : { role: aRole(turn) }];
  return dice.chance(0.9) ? [user()] : [user(), user()];
}

function request(turn: Turn, source: Grant, more: object = {}) {
  const { dice, world, n } = turn;
  const delegator = dice.mostly(reachedBy(world, source), USERS, 0.98);
  const proxies = world.adminRules
    .filter(({ can }) => can.includes("DELEGATE_FOR"))
    .flatMap(({ by }) => idsOf(world.users).filter((user) => assignedTo(world, user).some(({ role }) => role === by)));
  const proxied = dice.chance(proxies.length > 0 ? 0.2 : 0.03);
  const input = {
    id: `d${n}`,
    to: recipients(turn, source, delegator),
    ...(dice.chance(0.06) ? { everything: true } : itemsFrom(turn, source)),
    except: dice.maybe(0.1, [aPermission(turn)]),
    source: dice.maybe(0.75, source.id),
    scope: dice.maybe(
      0.2,
      dice.mostly(
        SCOPES.filter((scope) => covers(source.scope, scope)),
        SCOPES,
        0.8,
      ),
    ),
    validity: dice.maybe(0.25, aValidity(turn)),
    when: dice.maybe(0.12, aCondition(turn)),
    where: dice.maybe(0.08, aRequirement(turn)),
    mode: dice.maybe(0.25, dice.one(["TRANSFER", "TRANSFER", "RELAY"])),
    furtherSteps: dice.chance(0.85) ? null : dice.one([0, 1, 2, 3]),
    onwardTo: dice.maybe(0.07, aPrerequisite(turn)),
    onBehalfOf: proxied ? delegator : undefined,
    reason: dice.maybe(0.6, "Cover"),
    ...more,
  };
  return { as: proxied ? dice.one(proxies) : delegator, name: "delegate", input };
}

const delegate: Move = (turn) => {
  const source = aSource(turn);
  return source && request(turn, source);
};

/** From two sources at once, with the choice of sources left to the model. */
const spread: Move = (turn) => {
  const { dice, world } = turn;
  const source = aSource(turn);
  const step = source && request(turn, source, { source: undefined, everything: undefined });
  const other =
    step && dice.one(world.grants.filter((grant) => grant !== source && reachedBy(world, grant).includes(step.as)));
  return other && { ...step, input: { ...step.input, permissions: dice.some(carriedBy(world, other).permissions) } };
};

const ticket: Move = (turn) => {
  const { dice, world } = turn;
  const source = aSource(turn);
  const watched = dice.one(assignments(world).filter(({ holder }) => holder.kind === "USER"));
  const dependency = watched && [{ user: watched.holder.id, role: watched.role }];
  const terms = {
    maxActivations: dice.maybe(0.8, dice.one([1, 1, 2])),
    per: dice.maybe(0.15, "WINDOW"),
    whileActive: dice.maybe(0.35, dependency),
    whileInactive: dice.maybe(0.25, dependency),
  };
  return source && request(turn, source, { ticket: terms, furtherSteps: 0, mode: undefined });
};

const handOver: Move = (turn) => {
  const { dice, world, n } = turn;
  const own = assignments(world).filter(({ holder }) => holder.kind === "USER");
  const grant = dice.mostly(
    own.filter(({ id }) => delegations(world).some(({ source }) => source === id)),
    own,
    0.8,
  );
  if (!grant) return undefined;
  const input = {
    id: `h${n}`,
    to: [{ user: aUser(turn) }],
    roles: [grant.role],
    mode: "HANDOVER",
    source: dice.maybe(0.5, grant.id),
  };
  return { as: grant.holder.id, name: "delegate", input };
};

const consent: Move = (turn) => {
  const { dice, world } = turn;
  const grant = dice.one(delegations(world).filter(({ state }) => state === "PENDING"));
  if (!grant) return undefined;
  const accepting = grant.acceptance === "AWAITED" && (grant.approval !== "AWAITED" || dice.chance(0.5));
  const approvers = idsOf(world.users).filter((user) =>
    assignedTo(world, user).some((each) => carriedBy(world, each).roles.has(grant.approver!)),
  );
  const as = accepting ? grant.holder.id : dice.maybe(0.7, dice.one(approvers));
  const name = dice.chance(0.2) ? "decline" : accepting ? "accept" : "approve";
  return { as: dice.chance(0.95) ? as : aUser(turn), name, input: { id: grant.id } };
};

/** An earlier request again, or another under its id, whether or not its grant has ended. */
const repeat: Move = ({ dice, world, past }) => {
  const earlier = past.filter((step) => "name" in step && ["delegate", "assign", "openSession"].includes(step.name));
  const step = dice.mostly(
    earlier.filter((each) => !find(world.grants, each["input"].id)),
    earlier,
    0.5,
  );
  if (!step || dice.chance(0.4)) return step;
  return { ...step, input: { ...step["input"], ...(step["name"] !== "openSession" && { scope: "europe" }) } };
};

export const DELEGATING = { delegate, spread, ticket, handOver, consent, repeat };
