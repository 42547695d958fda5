import { carriedBy } from "../naive/content.js";
import { reachedBy } from "../naive/reach.js";
import { assignments, delegations, find } from "../naive/world.js";
import { itemsFrom } from "./delegating.js";
import { USERS } from "./office.js";
import { aGroup, aMember, aUser, aValidity, type Move, type Turn } from "./terms.js";

const request: Move = (turn) => {
  const { dice, world, n } = turn;
  const isOffered = (grant) =>
    world.delegationRules.some(({ from, requestable }) => requestable && carriedBy(world, grant).roles.has(from));
  const source = dice.mostly(world.grants.filter(isOffered), world.grants);
  if (!source) return undefined;
  const input = {
    id: `r${n}`,
    onBehalfOf: dice.mostly(reachedBy(world, source), USERS),
    ...itemsFrom(turn, source),
    validity: dice.maybe(0.4, aValidity(turn)),
    mode: dice.maybe(0.15, "TRANSFER"),
    furtherSteps: null,
    reason: "Cover",
  };
  return { as: aUser(turn), name: "request", input };
};

const answer: Move = (turn) => {
  const { dice, world } = turn;
  const asked = dice.one(world.requests);
  if (!asked) return request(turn);
  const name = dice.mostly(["approve"], ["decline", "relinquish", "revoke", "accept"], 0.75);
  const as = name === "relinquish" ? asked.holder.id : dice.mostly([asked.delegator], USERS);
  return { as, name, input: { id: asked.id } };
};

/** Often one with something below it, and often by the id of all that its request made. */
function aTarget({ dice, world }: Turn) {
  const all = delegations(world);
  const likely = all.filter(({ id, acceptance }) => acceptance === "GIVEN" || all.some(({ source }) => source === id));
  const grant = dice.mostly(likely, all, 0.6);
  return grant && { grant, id: dice.chance(0.7) ? grant.id.replace(/\/\d+$/, "") : grant.id };
}

const amend: Move = (turn) => {
  const { dice, world } = turn;
  const target = aTarget(turn);
  if (!target) return undefined;
  const { grant, id } = target;
  const to = dice.maybe(0.3, [dice.chance(0.9) ? aMember(turn) : { group: aGroup(turn) }]);
  const add = dice.maybe(to ? 0.4 : 1, itemsFrom(turn, find(world.grants, grant.source)!));
  return { as: dice.mostly([grant.delegator], USERS), name: "amend", input: { id, add, to, reason: "More work" } };
};

const revokeFamily: Move = (turn) => {
  const { dice, world, n } = turn;
  const grant = dice.one(delegations(world).filter(({ id }) => /\/\d+$/.test(id)));
  if (!grant) return amend(turn);
  const negative = dice.chance(0.2);
  const input = {
    id: grant.id.replace(/\/\d+$/, ""),
    only: dice.maybe(0.4, itemsFrom(turn, grant)),
    propagation: dice.maybe(0.4, "LOCAL"),
    dominance: dice.maybe(0.4, "STRONG"),
    ...(negative && { resilience: "NEGATIVE", blockId: `b${n}` }),
  };
  return { as: dice.maybe(0.7, grant.delegator), name: "revoke", input };
};

const offboard: Move = (turn) => {
  const { dice } = turn;
  const input = { user: aUser(turn), successor: dice.maybe(0.6, aUser(turn)) };
  return { as: dice.maybe(0.1, aUser(turn)), name: "offboard", input };
};

const retime: Move = (turn) => {
  const { dice, world } = turn;
  const grant = dice.one(assignments(world));
  const input = { id: grant?.id, validity: { ...aValidity(turn), recurrence: undefined } };
  return grant && { as: dice.maybe(0.3, dice.mostly(["fay"], USERS)), name: "changeValidity", input };
};

/** The next step towards an amendment that has its consent, which chance alone seldom reaches. */
const renewConsent: Move = (turn) => {
  const { dice, world } = turn;
  const asked = delegations(world).filter(({ acceptance, mode }) => acceptance !== "NOT_ASKED" && mode !== "HANDOVER");
  const agreed = dice.one(asked.filter(({ state }) => state === "ACTIVE"));
  const waiting = asked.find(({ amends }) => amends) ?? (agreed ? undefined : dice.one(asked));
  if (waiting?.acceptance === "AWAITED") return { as: waiting.holder.id, name: "accept", input: { id: waiting.id } };
  if (waiting) return { name: "approve", input: { id: waiting.id } };
  if (agreed) {
    const offered = carriedBy(world, find(world.grants, agreed.source)!).permissions;
    const lacking = [...offered].filter((id) => !agreed.permissions.includes(id));
    const input = { id: agreed.id, add: { permissions: dice.some(lacking, 1) }, reason: "More work" };
    return lacking.length > 0 ? { as: agreed.delegator, name: "amend", input } : undefined;
  }
  if (!find(world.delegationRules, "agreed"))
    return { name: "putDelegationRule", input: { id: "agreed", from: "manager", acceptance: true, maxDepth: 3 } };
  const source = dice.one(assignments(world).filter((grant) => carriedBy(world, grant).roles.has("manager")));
  const input = { id: `d${turn.n}`, to: [{ user: aUser(turn) }], permissions: ["read"], furtherSteps: 1 };
  return source && { as: dice.one(reachedBy(world, source)), name: "delegate", input };
};

export const ASKING = { renewConsent, request, answer, amend, revokeFamily, offboard, retime };
