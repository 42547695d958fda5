import { idsOf } from "../naive/world.js";
import { DELEGATING } from "./delegating.js";
import { aDuration, aPermission, aPrerequisite, type Move, type Write } from "./terms.js";

export const PURPOSES = ["business", "sales", "service", "post"];
const LEVELS = ["LOW", "MEDIUM", "HIGH", "MAX"];

/** Draws the hierarchy afresh, so that what was below a purpose may no longer be. */
const disclose: Move = (turn) => {
  const { dice, world } = turn;
  const purposes = PURPOSES.map((id, i) => [id, { includes: PURPOSES.slice(i + 1).filter(() => dice.chance(0.65)) }]);
  const disclosure = {
    permission: dice.mostly(["read", "approve"], [aPermission(turn)], 0.7),
    purpose: dice.one(PURPOSES),
    to: dice.maybe(0.25, aPrerequisite(turn)),
    level: dice.maybe(0.5, dice.one(LEVELS)),
    usefulUpTo: dice.maybe(0.3, dice.one(LEVELS)),
    minTrust: dice.maybe(0.15, 0.43),
    retention: dice.maybe(0.3, aDuration(turn)),
  };
  const dropped = dice.maybe(0.15, dice.one(idsOf(world.disclosures)));
  const disclosures = dropped ? { [dropped]: null } : { [dice.one(["a", "b", "c"])]: disclosure };
  return { name: "applyPolicy", input: { document: { purposes: Object.fromEntries(purposes), disclosures } } };
};

const lendForPurpose: Move = (turn) => {
  const { dice, world } = turn;
  if (world.purposes.length === 0) return disclose(turn);
  const step = DELEGATING.delegate(turn) as Write | undefined;
  const limits = { purposes: dice.maybe(0.7, dice.some(PURPOSES)), level: dice.maybe(0.6, dice.one(LEVELS)) };
  return step && { ...step, input: { ...step.input, ...limits } };
};

export const FOR_PURPOSES = { disclose, lendForPurpose };
