import { describeCaller, isAdministrator, mayDrawOn } from "../administration/powers.js";
import { named, requireAll } from "../catalogue/names.js";
import { breachRefusals } from "../constraints/breach.js";
import { certain } from "../errors.js";
import { amend } from "../grants/edits.js";
import { namedGrant } from "../grants/named-delegation.js";
import { isInForce, isRelay, type Path } from "../grants/path.js";
import { pathsReaching } from "../grants/reach.js";
import { standingsOf } from "../grants/standing.js";
import type { Request } from "../input/requests.js";
import { refusal, refuse, refuseAny, type Refusal } from "../refusal.js";
import { addDuration } from "../time/duration.js";
import { LAST_INSTANT } from "../time/instant.js";
import { capitalize, describeGrant, quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { activeBreaches, activeFor } from "./active.js";
import { missingReason, occasionOf } from "./break-glass.js";
import { lapseOf } from "./lapses.js";
import type { Session } from "./records.js";
import { afterSpending, isCounted, unmetDependencies, usedUp } from "./tickets.js";

export const openSession: Handler<"openSession"> = (write, request) => {
  const { draft, state, history, now } = write;
  const { id } = request;
  const user =
    write.caller ?? refuse("INVALID", "A session belongs to a user; the operator must act as one to open it.");
  if (state.sessions.has(id) || history.hadSession(id)) {
    refuse("ALREADY_EXISTS", `The session id ${quote(id)} has been used; choose a new one.`, { path: ["id"] });
  }
  const until = addDuration(now, request.for);
  if (until <= now || until > LAST_INSTANT) {
    refuse("INVALID", "A session must last for some time, and end before the year 10000.", { path: ["for"] });
  }
  draft.put("sessions", { id, user, openedAt: now, until, activations: [] });
};

function ownSession(write: Write, id: string, field = "session"): Session {
  const session =
    write.state.sessions.get(id) ??
    refuse("NOT_FOUND", `There is no open session ${quote(id)}; open a new one.`, { path: [field] });
  if (session.user !== write.caller && !isAdministrator(write)) {
    refuse(
      "NOT_AUTHORIZED",
      `${describeCaller(write)} may use only their own sessions, and ${quote(id)} is someone else's.`,
      { path: [field] },
    );
  }
  return session;
}

export const closeSession: Handler<"closeSession"> = (write, { id }) => {
  write.draft.remove("sessions", ownSession(write, id, "id").id);
};

export const deactivate: Handler<"deactivate"> = (write, { session: id, role, grant }) => {
  const session = ownSession(write, id);
  requireAll(write.state, named("roles", role, "role"));
  if (grant !== null) namedGrant(write, grant, "grant");
  const activations = session.activations.filter((each) => (role === null ? each.grant !== grant : each.role !== role));
  write.draft.put("sessions", { ...session, activations });
};

/** The live grants through which the user could activate what the request names, best first. */
function waysToActivate(write: Write, user: string, { role, grant }: Request<"activate">): Path[] {
  const { state } = write;
  requireAll(state, named("roles", role, "role"));
  if (grant !== null && namedGrant(write, grant, "grant").state === "ENDED") {
    refuse("NOT_IN_FORCE", `Grant ${quote(grant)} has ended, and cannot be activated.`);
  }
  const ways = standingsOf(state, [user])
    .flatMap((standing) => pathsReaching(state, standing))
    .filter((path) => (role === null ? path.grant.id === grant : path.carried.roles.has(role)))
    .filter((path) => !isRelay(path) && mayDrawOn(write, path));
  if (ways.length > 0) return ways;
  const what = role === null ? `grant ${quote(grant ?? "")}` : `role ${quote(role)}`;
  return refuse("NOT_HELD", `${quote(user)} does not hold ${what} for their own use, so cannot activate it.`, {
    users: [user],
  });
}

function spendsTicket(session: Session, path: Path): boolean {
  return isCounted(path) && !session.activations.some(({ grant }) => grant === path.grant.id);
}

/** Activates through one grant, or says every reason why not. */
function activateThrough({ draft, state, now }: Write, path: Path, request: Request<"activate">): Refusal[] {
  const { session: id, role, reason } = request;
  const session = certain(state.sessions.get(id), "a session");
  const through = session.activations.filter(({ grant }) => grant === path.grant.id);
  if (through.some((each) => each.role === role)) return [];
  const spending = isCounted(path) && spendsTicket(session, path) ? path : undefined;
  const why =
    path.grant.state === "PENDING" ? "is still waiting for consent" : "is outside its validity at this moment";
  const faults = [
    ...(isInForce(path, now)
      ? []
      : [refusal("NOT_IN_FORCE", `${capitalize(describeGrant(path.grant))} ${why}; activate it when it is in force.`)]),
    ...(spending ? usedUp(spending, now) : []),
    ...unmetDependencies(state, path),
    ...missingReason(path, reason),
  ];
  if (faults.length > 0) return faults;
  const breaches = activeBreaches(state, session.user, [...activeFor(state, session.user), { path, role }]);
  if (breaches.length > 0) return breachRefusals(breaches);

  if (spending) amend(draft, spending.grant, () => ({ spent: afterSpending(spending, now) }));
  const activation = {
    key: draft.nextKey(),
    grant: path.grant.id,
    role,
    ...lapseOf(path, through[0]?.windowCloses ?? null, occasionOf(path, reason, through, now), now),
  };
  draft.put("sessions", { ...session, activations: [...session.activations, activation] });
  return [];
}

export const activate: Handler<"activate"> = (write, request) => {
  const session = ownSession(write, request.session);
  const ways = waysToActivate(write, session.user, request);
  const attempt = (path: Path) => activateThrough(write, path, request);
  const results = ways.filter((path) => !spendsTicket(session, path)).map(attempt);
  const succeeded = () => results.some((faults) => faults.length === 0);
  // Tickets come last, since using one costs an activation.
  for (const path of ways.filter((each) => spendsTicket(session, each))) if (!succeeded()) results.push(attempt(path));
  if (succeeded()) return;
  const all = results.flat();
  refuseAny(
    all.filter(
      (each, i) =>
        each.constraint === undefined || all.findIndex(({ constraint }) => constraint === each.constraint) === i,
    ),
  );
};
