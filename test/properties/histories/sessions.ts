import { alwaysNeedsActivation, isSeparated } from "../naive/activation.js";
import { carriedBy } from "../naive/content.js";
import { isInForce } from "../naive/decision.js";
import { grantsReaching, reachedBy } from "../naive/reach.js";
import { assignments, delegations, find, idsOf } from "../naive/world.js";
import { DELEGATING } from "./delegating.js";
import { ROLES, USERS } from "./office.js";
import { aDuration, type Move, type Turn } from "./terms.js";

const needing = ({ world }: Turn, user: string) =>
  grantsReaching(world, user).filter((grant) => alwaysNeedsActivation(world, grant) || isSeparated(world, user, grant));

const openSession: Move = (turn) => {
  const { dice, world, n } = turn;
  const watched = delegations(world).flatMap(({ ticket }) =>
    ticket ? [...ticket.whileActive, ...ticket.whileInactive] : [],
  );
  const likely = [
    ...idsOf(world.users).filter((user) => needing(turn, user).length > 0),
    ...watched.map(({ user }) => user),
    ...delegations(world).flatMap((grant) => (grant.ticket ? reachedBy(world, grant) : [])),
  ];
  return {
    as: dice.mostly(likely, USERS, 0.85),
    name: "openSession",
    input: { id: `s${n}`, for: dice.maybe(0.8, dice.mostly(["P7D"], [aDuration(turn)], 0.6)) },
  };
};

const activate: Move = (turn) => {
  const { dice, world } = turn;
  const session = dice.mostly(
    world.sessions.filter(({ user }) => needing(turn, user).length > 0),
    world.sessions,
    0.8,
  );
  if (!session || dice.chance(0.1)) return openSession(turn);
  const grant = dice.mostly(needing(turn, session.user), grantsReaching(world, session.user), 0.8);
  if (!grant) return undefined;
  const { roles } = carriedBy(world, grant);
  const byRole = grant.kind === "assignment" || (roles.size > 0 && dice.chance(0.4));
  const what = byRole ? { role: dice.mostly(roles, ROLES) } : { grant: grant.id };
  return {
    as: session.user,
    name: "activate",
    input: { session: session.id, ...what, reason: dice.maybe(0.75, "Outage") },
  };
};

/** A role behind glass, for someone who has a session if anyone has. */
const assignGlass: Move = ({ dice, world, n }) => {
  const user = dice.mostly(
    world.sessions.map((session) => session.user),
    USERS,
  );
  const terms = { activation: "REQUIRED", maxActivation: dice.one(["PT2H", "PT12H", "P2D"]) };
  const glass = find(world.grants, "glass");
  const entry = { to: { user: glass?.holder.id ?? user }, role: "manager", ...terms, reason: `Step ${n}` };
  return { name: "applyPolicy", input: { document: { assignments: { glass: entry } } } };
};

/** The next step towards using a ticket up, or to finding what it depends on unmet, which chance alone seldom does. */
const spendTicket: Move = (turn) => {
  const { dice, world, n } = turn;
  const isDependent = dice.chance(0.35);
  const grant = delegations(world).find(
    (each) =>
      each.ticket &&
      (isDependent ? each.ticket.whileActive.length > 0 : each.ticket.maxActivations === 1) &&
      isInForce(world, each) &&
      reachedBy(world, each).length > 0,
  );
  if (!grant) {
    const step = DELEGATING.ticket(turn);
    const watched = dice.one(assignments(world).filter(({ holder }) => holder.kind === "USER"));
    const ticket =
      isDependent && watched
        ? { whileActive: [{ user: watched.holder.id, role: watched.role }] }
        : { maxActivations: 1 };
    return step && { ...step, input: { ...step["input"], ticket } };
  }
  const [as] = reachedBy(world, grant);
  const session = world.sessions.find(({ user }) => user === as);
  if (!session) return { as, name: "openSession", input: { id: `s${n}`, for: "P7D" } };
  const name = session.activations.some((each) => each.grant === grant.id) ? "deactivate" : "activate";
  return { as, name, input: { session: session.id, grant: grant.id, reason: "Outage" } };
};

const deactivate: Move = ({ dice, world }) => {
  const session = dice.one(world.sessions.filter(({ activations }) => activations.length > 0));
  if (!session) return undefined;
  const { grant, role } = dice.one(session.activations);
  return { as: session.user, name: "deactivate", input: { session: session.id, ...(role ? { role } : { grant }) } };
};

const closeSession: Move = ({ dice, world }) => {
  const session = dice.one(world.sessions);
  return session && { as: dice.mostly([session.user], USERS), name: "closeSession", input: { id: session.id } };
};

export const SESSIONS = { openSession, activate, assignGlass, spendTicket, deactivate, closeSession };
