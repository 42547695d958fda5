import { APPROVALS, CONDITIONS, DURATIONS, HOUR, RECURRENCES, REQUIREMENTS } from "../naive/language.js";
import { idsOf, type World } from "../naive/world.js";
import type { Dice } from "./dice.js";
import { ABILITIES, GROUPS, PERMISSIONS, ROLES, USERS } from "./office.js";

/** What a step is chosen from. `n` is its place in the history, from which its ids are made. */
export interface Turn {
  dice: Dice;
  world: World;
  n: number;
  /** The steps so far. */
  past: readonly Step[];
}

/** A write, made by the operator unless `as` names a user. */
export interface Write {
  as?: string | undefined;
  name: string;
  input;
}
export type Step = Write | { clock: string };

/** Gives no step if the world has nothing for it to work on. */
export type Move = (turn: Turn) => Step | undefined;

export const iso = (instant: number) => new Date(instant).toISOString();

export const aUser = ({ dice, world }: Turn) => dice.mostly(idsOf(world.users), USERS, 0.98);
export const aGroup = ({ dice, world }: Turn) => dice.mostly(idsOf(world.groups), GROUPS, 0.98);
export const aRole = ({ dice, world }: Turn) => dice.mostly(idsOf(world.roles), ROLES, 0.98);
export const anAbility = ({ dice, world }: Turn) => dice.mostly(idsOf(world.abilities), ABILITIES, 0.98);
export const aPermission = ({ dice, world }: Turn) => dice.mostly(idsOf(world.permissions), PERMISSIONS, 0.98);
export const aMember = (turn: Turn) => (turn.dice.chance(0.8) ? { user: aUser(turn) } : { group: aGroup(turn) });
export const asInput = ({ kind, id }: { kind: string; id: string }) => ({ [kind.toLowerCase()]: id });

export const aCondition = ({ dice }: Turn) => dice.one(Object.keys(CONDITIONS));
export const aRequirement = ({ dice }: Turn) => dice.one(Object.keys(REQUIREMENTS));
export const aDuration = ({ dice }: Turn) => dice.one(Object.keys(DURATIONS));
export const soon = ({ dice, world }: Turn) => world.now + dice.one([1, 3, 12, 24, 48, 120]) * HOUR;

export function aValidity(turn: Turn) {
  const { dice, world } = turn;
  const [from, length] = [soon(turn), soon(turn) - world.now];
  return dice.one([
    { for: aDuration(turn) },
    { until: iso(from) },
    { from: iso(from) },
    { from: iso(from), until: iso(from + length) },
    { periods: [{ until: iso(from) }, { from: iso(from + length), until: dice.maybe(0.6, iso(from + 3 * length)) }] },
    { recurrence: dice.one(RECURRENCES), for: dice.maybe(0.3, "P7D") },
  ]);
}

export function aTerm(turn: Turn) {
  const [from, until] = [soon(turn), soon(turn) + 120 * HOUR].map(iso);
  return turn.dice.one([{ until }, { until }, { from, until }, { periods: [{ until: from }, { from: until }] }]);
}

/** In the short form, or the long. */
export function anApprover(turn: Turn) {
  const { dice } = turn;
  const role = dice.mostly(["clerk"], [aRole(turn)], 0.3);
  const long = { role, where: dice.maybe(0.6, dice.one(Object.keys(APPROVALS))), count: dice.maybe(0.5, 2) };
  return dice.chance(0.5) ? role : long;
}

export function aPrerequisite(turn: Turn) {
  const { dice, world } = turn;
  return dice.one([
    { allOf: [dice.mostly(["clerk"], ROLES, 0.6)], inScope: dice.maybe(0.3, true) },
    { anyOf: dice.several(idsOf(world.roles), 3), inScope: dice.maybe(0.3, true) },
    { noneOf: [aRole(turn)] },
    { groups: dice.several(idsOf(world.groups), 2) },
    { where: aRequirement(turn) },
  ]);
}

export function someItems(turn: Turn) {
  return turn.dice.one([
    { roles: [aRole(turn)] },
    { permissions: [aPermission(turn)] },
    { abilities: [anAbility(turn)] },
    { roles: [aRole(turn)], permissions: [aPermission(turn)] },
  ]);
}
