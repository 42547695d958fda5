import type { Delegation } from "../../../src/model/index.js";
import { reachedBy } from "../naive/reach.js";
import { delegations, upstreamOf } from "../naive/world.js";
import { itemsFrom } from "./delegating.js";
import { SCOPES, USERS } from "./office.js";
import { aMember, aRole, asInput, aUser, aValidity, iso, someItems, soon, type Move, type Turn } from "./terms.js";

/** One with something below it, more often than not. */
function aDelegation({ dice, world }: Turn): Delegation | undefined {
  const all = delegations(world);
  return dice.mostly(
    all.filter(({ id }) => all.some(({ source }) => source === id)),
    all,
    0.6,
  );
}

const revoke: Move = (turn) => {
  const { dice, world, n } = turn;
  const grant = aDelegation(turn);
  if (!grant) return undefined;
  const dependent = dice.chance(0.5);
  const negative = dice.chance(0.5);
  const independent = dice.maybe(
    grant.depth > 1 ? 0.6 : 0.2,
    dice.mostly(upstreamOf(world, grant).slice(0, -1), USERS, 0.7),
  );
  const ofMembers = grant.holder.kind !== "USER" && dice.chance(0.4);
  const input = {
    id: grant.id,
    only: dice.maybe(ofMembers && !negative ? 0.03 : 0.45, itemsFrom(turn, grant)),
    users: ofMembers ? dice.some(reachedBy(world, grant)) : undefined,
    propagation: dice.maybe(0.5, "LOCAL"),
    dominance: dice.maybe(0.5, "STRONG"),
    resilience: negative ? "NEGATIVE" : undefined,
    dependency: dice.maybe(0.92, dependent ? "DEPENDENT" : "INDEPENDENT"),
    blockId: negative ? `b${n}` : undefined,
  };
  return { as: dependent ? grant.delegator : independent, name: "revoke", input };
};

const relinquish: Move = (turn) => {
  const grant = aDelegation(turn);
  return (
    grant && { as: turn.dice.mostly(reachedBy(turn.world, grant), USERS), name: "relinquish", input: { id: grant.id } }
  );
};

const shrinkPath: Move = ({ dice, world }) => {
  const grant = dice.one(delegations(world).filter(({ depth }) => depth > 1));
  return (
    grant && {
      as: dice.mostly(upstreamOf(world, grant).slice(0, -1), USERS),
      name: "shrinkPath",
      input: { id: grant.id },
    }
  );
};

const changeValidity: Move = (turn) => {
  const { dice } = turn;
  const grant = aDelegation(turn);
  if (!grant) return undefined;
  const validity = { ...aValidity(turn), recurrence: undefined };
  const input = { id: grant.id, validity, propagation: dice.maybe(0.4, "LOCAL") };
  return { as: dice.chance(0.8) ? grant.delegator : dice.maybe(0.5, aUser(turn)), name: "changeValidity", input };
};

const suspend: Move = (turn) => {
  const { dice, world, n } = turn;
  const grant = dice.one(world.grants);
  const input = {
    id: `b${n}`,
    holder: grant && dice.chance(0.7) ? asInput(grant.holder) : dice.one([aMember(turn), { role: aRole(turn) }]),
    items: dice.maybe(0.9, grant && dice.chance(0.6) ? itemsFrom(turn, grant) : someItems(turn)),
    scope: dice.maybe(0.3, dice.one(SCOPES)),
    until: dice.maybe(0.4, iso(soon(turn))),
    propagation: dice.maybe(0.4, "LOCAL"),
  };
  return { as: dice.maybe(0.15, dice.mostly(["fay"], USERS)), name: "suspend", input };
};

const liftBlock: Move = (turn) => {
  const { dice, world } = turn;
  const block = dice.one(world.blocks);
  return (
    block && {
      as: dice.chance(0.75) ? (block.createdBy ?? undefined) : aUser(turn),
      name: "liftBlock",
      input: { id: block.id },
    }
  );
};

export const REVOKING = { revoke, relinquish, shrinkPath, changeValidity, suspend, liftBlock };
