import fc from "fast-check";
import { HOUR } from "../naive/language.js";
import { turningPoints, type World } from "../naive/world.js";
import { ADMINISTRATION } from "./administration.js";
import { ASKING } from "./asking.js";
import { DELEGATING } from "./delegating.js";
import { DEPLOYING, founding } from "./deploying.js";
import { Dice } from "./dice.js";
import { FOR_PURPOSES } from "./purposes.js";
import { REVOKING } from "./revoking.js";
import { SESSIONS } from "./sessions.js";
import { iso, type Move, type Step } from "./terms.js";
import { USING } from "./using.js";

/** Often to the very instant at which something starts or stops, or to just before it. */
const clock: Move = ({ dice, world }) => {
  const edge = dice.one(turningPoints(world.grants, world.now).slice(1, 4));
  const to =
    edge && dice.chance(0.55) ? edge - dice.one([0, 0, 0, 1]) : world.now + dice.one([1, 2, 9, 13, 24, 72]) * HOUR;
  return { clock: iso(to) };
};

const MOVES: Record<string, Move> = {
  ...DELEGATING,
  ...ASKING,
  ...REVOKING,
  ...SESSIONS,
  ...ADMINISTRATION,
  ...DEPLOYING,
  ...FOR_PURPOSES,
  ...USING,
  clock,
  founding,
};

/** A move that is not listed weighs 1. */
const WEIGHTS = {
  founding: 0,
  askTrust: 0,
  goOn: 0,
  fulfil: 0,
  putUsageRule: 0,
  separateUses: 0,
  lendBudget: 2,
  startUse: 5,
  disclose: 0,
  lendForPurpose: 0,
  repeat: 2,
  liftBlock: 2,
  delegate: 36,
  consent: 8,
  revoke: 9,
  clock: 7,
  assign: 4,
  changeValidity: 3,
  putConstraint: 2,
  updateUser: 2,
  putThing: 3,
  remove: 2,
  merge: 2,
  editMembers: 2,
  activate: 2,
  putRule: 2,
};

/** Each history leans one way, since rare moves only meet where several are common. */
const LEANINGS = [
  { startUse: 70, goOn: 14, fulfil: 10, putUsageRule: 24, separateUses: 8, lendBudget: 10, delegate: 10, clock: 10 },
  { lendBudget: 30, startUse: 70, revoke: 16, shrinkPath: 3, changeValidity: 6, amend: 10, handOver: 3, delegate: 20 },
  {
    amend: 24,
    renewConsent: 44,
    consent: 10,
    askConsent: 4,
    request: 5,
    answer: 10,
    revokeFamily: 6,
    offboard: 2,
    retime: 3,
  },
  { revoke: 26, shrinkPath: 4, relinquish: 2, changeValidity: 8, suspend: 3 },
  {
    ticket: 12,
    spendTicket: 20,
    assignGlass: 5,
    activate: 36,
    deactivate: 10,
    openSession: 5,
    closeSession: 2,
    separateActiveRoles: 5,
    delegate: 16,
  },
  { putConstraint: 14, assign: 12, editMembers: 6, handOver: 3, clock: 10 },
  {
    putAdminRule: 5,
    assign: 10,
    unassign: 4,
    grantPermission: 6,
    revokePermission: 4,
    editHierarchy: 6,
    editRoles: 8,
    suspend: 4,
  },
  {
    putThing: 12,
    putRule: 8,
    remove: 14,
    merge: 8,
    replace: 4,
    foundAgain: 3,
    renameRule: 3,
    takeOver: 3,
    recordFeedback: 5,
    askTrust: 2,
    editKeys: 5,
  },
  { askConsent: 4, handOver: 9, consent: 30, suspend: 2, foundAgain: 2, spread: 4 },
  { suspend: 8, liftBlock: 6, updateUser: 7, revoke: 16, editMembers: 5, clock: 12, assign: 8 },
  { disclose: 12, lendForPurpose: 40, delegate: 10, revoke: 12, recordFeedback: 3, clock: 10 },
];

/** A move and the number from which its details are drawn. It becomes a step only against the world that it meets. */
export interface Choice {
  move: string;
  seed: number;
}

const STEPS = 40;
const seed = fc.noBias(fc.integer());

function planLeaning(leaning: object) {
  const moves = Object.keys(MOVES).flatMap((move) => Array<string>(leaning[move] ?? WEIGHTS[move] ?? 1).fill(move));
  const choices = (among: string[], length: number) =>
    fc.array(fc.record({ move: fc.noBias(fc.constantFrom(...among)), seed }), { minLength: length, maxLength: length });
  return fc
    .tuple(choices(["founding"], 1), choices(["delegate"], 4), choices(moves, STEPS - 5))
    .map((parts) => parts.flat());
}

export const plans: fc.Arbitrary<Choice[]> = fc.noBias(fc.oneof(...LEANINGS.map(planLeaning)));

export function resolve({ move, seed }: Choice, world: World, past: readonly Step[]): Step | undefined {
  const turn = { dice: new Dice(seed), world, past, n: past.length };
  const step = MOVES[move](turn) ?? MOVES.delegate(turn);
  // Through JSON, which drops what was left undefined.
  return step && JSON.parse(JSON.stringify(step));
}
