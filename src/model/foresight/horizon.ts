import { blocksHeldBy } from "../blocks/loss.js";
import { closure } from "../catalogue/graphs.js";
import { constraintsBearingOn } from "../constraints/concerns.js";
import { bearsOn, carriesRole, separatedRolesOf } from "../constraints/counting.js";
import { isShared } from "../constraints/on-several-people.js";
import type { Holding } from "../decision/holding.js";
import { includes, type Question } from "../decision/question.js";
import { certain } from "../errors.js";
import { childrenOf, delegationsOn, isDelegated, isRelay, pathOf, type Path } from "../grants/path.js";
import { isAmong, passesOver, pathsToward, reaches } from "../grants/reach.js";
import type { Delegation, Grant } from "../grants/records.js";
import { meetsAll, requirementsOf } from "../grants/requirements.js";
import { restricts } from "../grants/scope.js";
import { assignmentsOfRole, standingsOf, stretchesOf, type Standing } from "../grants/standing.js";
import { activeSeparations } from "../sessions/active.js";
import { alwaysNeedsActivation } from "../sessions/needs.js";
import { grantDue } from "../state/due.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { lastUntil, nextEdge } from "../time/periods.js";
import { nextLapseOfFeedback, turnOfTrust } from "../trust/window.js";

/** Infinity is never, here and below. */
export function soonest<T>(things: Iterable<T>, instantOf: (thing: T) => Instant | null | undefined): Instant {
  let first = Infinity;
  for (const thing of things) first = Math.min(first, instantOf(thing) ?? Infinity);
  return first;
}

/** Itself, or by a transfer below it that a splice puts in its place, and that may list what this one only implies. */
function mayTake({ catalogue }: State, { grant, carried }: Path, { right, setting }: Question): boolean {
  const most = { roles: carried.roles, permissions: catalogue.permissions.withImplying(carried.permissions) };
  return grant.state === "ACTIVE" && restricts(grant.scope, setting.resource) && includes(most, right);
}

/** `firstLapseUnder` the roles of a state's constraints. None comes before the state gives way to the next. */
const unrest = new WeakMap<State, Instant>();

/**
 * How far ahead a holding can be trusted as it is compiled. Its own validity, its transfers' and the ends of its blocks
 * can be read off it; this finds the first instant at which settling may change anything else. It may be early, and
 * never late. All such changes start from an assignment that begins or ends, feedback that lapses, or a session
 * that falls due.
 */
export class Horizon {
  private readonly standings = new Map<string, Standing | undefined>();
  private readonly lapses = new Map<string, Instant>();

  constructor(
    private readonly state: State,
    private readonly now: Instant,
  ) {}

  of(holding: Holding, question: Question): Instant {
    const { path, transfers } = holding;
    const user = question.user.id;
    const people = [user, ...delegationsOn(path).map(({ grant }) => grant.delegator)];
    return Math.min(
      this.ofPath(path, user),
      soonest(transfers, (transfer) => (mayTake(this.state, transfer, question) ? this.ofHolder(transfer) : null)),
      this.state.blocks.size > 0 ? soonest(people, (person) => this.ofRoleBlocks(person)) : Infinity,
      holding.needsActivation || question.setting.session !== null ? this.ofActivations(user, path.grant.id) : Infinity,
      holding.needsActivation && !alwaysNeedsActivation(path) ? this.ofSeparations(path, user) : Infinity,
    );
  }

  /** When a delegation first comes to reach someone, or ceases to, before it is over. */
  turnOfReach(path: Path<Delegation>, user: string): Instant {
    return Math.min(this.turnByAssignments(path, user), this.turnByTrust(path, user));
  }

  private turnByTrust(path: Path<Delegation>, user: string): Instant {
    const { state, now } = this;
    const { holder, scope, periods } = path.grant;
    const standing = nextLapseOfFeedback(state, user) === null ? undefined : this.standingOf(user);
    if (!standing || requirementsOf(state, path).length === 0) return Infinity;
    if (holder.kind !== "USER" && passesOver(path, user)) return Infinity;
    // Every standing to come is asked, since trust and assignments may do together what neither does alone.
    const among = stretchesOf(standing, now).filter((stretch) => isAmong(holder, scope, stretch.standing));
    const reachIn = (then: State) => among.map((each) => meetsAll(requirementsOf(then, path), each.standing)).join();
    const turn = turnOfTrust(state, user, reachIn) ?? Infinity;
    return turn < (lastUntil(periods) ?? Infinity) ? turn : Infinity;
  }

  private turnByAssignments(path: Path<Delegation>, user: string): Instant {
    const { holder, scope, periods } = path.grant;
    const standing = this.standingOf(user);
    if (!standing?.assignments.some((each) => grantDue(each) !== null)) return Infinity;
    if (holder.kind !== "USER" && passesOver(path, user)) return Infinity;
    const requirements = requirementsOf(this.state, path);
    if (holder.kind !== "ROLE" && requirements.length === 0) return Infinity;
    const isReached = (then: Standing) => isAmong(holder, scope, then) && meetsAll(requirements, then);
    const today = isReached(standing);
    const turn = stretchesOf(standing, this.now).find((stretch) => isReached(stretch.standing) !== today)?.period.from;
    return turn !== undefined && turn < (lastUntil(periods) ?? Infinity) ? turn : Infinity;
  }

  /** When a lapse above a grant may splice it to a lesser depth. */
  ofRise({ source }: Path): Instant {
    const first = soonest(source ? delegationsOn(source) : [], (link) => {
      const { kind, id } = link.grant.holder;
      return kind === "USER" ? this.turnOfReach(link, id) : null;
    });
    // Any rule counts, since a link may be bound to another before it lapses.
    const maySplice = () => this.state.delegationRules.all().some(({ onLapse }) => onLapse === "LOCAL");
    return first < Infinity && maySplice() ? first : Infinity;
  }

  /** When a link may end early, be spliced out or stop reaching the person who has it from there. */
  private ofPath(path: Path, user: string): Instant {
    let [first, person] = [Infinity, user];
    for (const link of delegationsOn(path)) {
      first = Math.min(first, this.turnOfReach(link, person), this.ofConstraints(link, person));
      person = link.grant.delegator;
    }
    return first;
  }

  /** The same for one link alone. One to a group or role goes on whoever leaves it. */
  private ofHolder(link: Path<Delegation>): Instant {
    const { kind, id } = link.grant.holder;
    return kind === "USER" ? Math.min(this.turnOfReach(link, id), this.ofConstraints(link, id)) : Infinity;
  }

  /**
   * Constraints hold for the future as it is foreseen, so a delegation gives way to time only when one lapses: that may
   * bind it to another rule, splice what is below, or end a transfer early.
   */
  private ofConstraints(path: Path<Delegation>, user: string): Instant {
    const { state } = this;
    if (state.constraints.size === 0) return Infinity;
    const roles = state.constraints.all().flatMap((each) => {
      if (!isShared(each)) return [];
      return each.kind === "MAX_HOLDERS" ? [each.role] : each.roles;
    });
    const isCounted = roles.some((role) => bearsOn(state.catalogue, role, carriesRole, { user, path, periods: [] }));
    if (!isCounted && !this.answersToExpression(user)) return this.firstLapse(user);
    // Constraints do not foresee trust, so anyone whom it brings into a group's delegation may take another's place.
    const newcomer = roles.length > 0 ? state.feedback.first("due")?.until : undefined;
    return Math.min(this.firstLapseUpstream(user), this.firstLapseUnder(roles), newcomer ?? Infinity);
  }

  private pathsToward(user: string): Path[] {
    const standing = this.standingOf(user);
    return standing ? pathsToward(this.state, standing) : [];
  }

  private answersToExpression(user: string): boolean {
    const { state } = this;
    return (
      state.constraints.where("kind", "EXPRESSION").length > 0 &&
      this.pathsToward(user).some((path) => constraintsBearingOn(state, path).some(({ kind }) => kind === "EXPRESSION"))
    );
  }

  /** An expression can ask for a second loan, so one may give way when another is lost, by a lapse anywhere above. */
  private firstLapseUpstream(user: string): Instant {
    const lenders = (person: string) =>
      this.pathsToward(person).flatMap((path) => (isDelegated(path) ? path.grant.delegator : []));
    const people = this.answersToExpression(user) ? closure([user], lenders) : [user];
    return soonest(people, (person) => this.firstLapse(person));
  }

  private firstLapse(user: string): Instant {
    let first = this.lapses.get(user);
    if (first !== undefined) return first;
    const paths = this.pathsToward(user).filter(isDelegated);
    this.lapses.set(user, (first = soonest(paths, (path) => this.turnOfReach(path, user))));
    return first;
  }

  /** Of anyone in the trees that give out these roles. */
  private firstLapseUnder(roles: readonly string[]): Instant {
    const { state } = this;
    let first = unrest.get(state);
    if (first !== undefined) return first;
    const seniors = new Set(roles.flatMap((role) => [...state.catalogue.above(role)]));
    const roots = [...seniors].flatMap((role) => assignmentsOfRole(state, role));
    const people = [...closure<Grant>(roots, ({ id }) => childrenOf(state, id))].flatMap((grant) => {
      if (grant.kind === "assignment") return [];
      return grant.holder.kind === "USER" ? [grant.delegator, grant.holder.id] : [grant.delegator];
    });
    unrest.set(state, (first = soonest(people, (person) => this.firstLapse(person))));
    return first;
  }

  /** A block on a role comes and goes with the assignments of it. */
  private ofRoleBlocks(user: string): Instant {
    return soonest(this.standingOf(user)?.assignments ?? [], (assignment) => {
      const due = grantDue(assignment) ?? Infinity;
      const blocks = due === Infinity ? [] : blocksHeldBy(this.state, { kind: "ROLE", id: assignment.role });
      return blocks.some(({ until }) => until === null || until > due) ? due : null;
    });
  }

  /** When an activation of one grant, or with null of any, may lapse: by itself, or because its ticket waits on another. */
  private ofActivations(user: string, only: string | null, followed = new Set<string>()): Instant {
    const { state } = this;
    return soonest(state.sessions.where("user", user), (session) =>
      soonest(session.activations, ({ grant: id, until }) => {
        const grant = only === null || id === only ? state.grants.get(id) : undefined;
        if (!grant) return null;
        const needed = grant.kind === "delegation" ? (grant.ticket?.whileActive ?? []) : [];
        const others = soonest(needed, (other) =>
          followed.has(other.user) ? null : this.ofActivations(other.user, null, followed.add(other.user)),
        );
        return Math.min(session.until, until ?? Infinity, this.ofPath(pathOf(state, grant), user), others);
      }),
    );
  }

  /** When a separated role may cease to need activation. It never comes to need it, since future grants count already. */
  private ofSeparations(path: Path, user: string): Instant {
    const { state, now } = this;
    const standing = certain(this.standingOf(user), "a holder's standing");
    const rolesOf = (roles: readonly string[], each: Path) => separatedRolesOf(state.catalogue, roles, each);
    const separations = activeSeparations(state, user).filter(({ roles }) => rolesOf(roles, path).length > 0);
    const rivals = pathsToward(state, standing).filter(
      (each) => !isRelay(each) && separations.some(({ roles }) => rolesOf(roles, each).length > 0),
    );
    const firstChange = Math.min(
      soonest(rivals, (rival) => Math.min(nextEdge(rival.grant.periods, now), this.ofPath(rival, user))),
      this.ofActivations(user, null),
    );

    // Most changes leave the user with too many roles still. Against an assignment only assignments count.
    const sure = rivals
      .filter((rival) => (isDelegated(path) || !isDelegated(rival)) && reaches(state, rival, standing))
      .map((rival) => ({
        rival,
        until: Math.min(lastUntil(rival.grant.periods) ?? Infinity, this.ofPath(rival, user)),
      }))
      .sort((a, b) => (a.until === b.until ? 0 : b.until - a.until));
    const crowdedUntil = separations.map(({ roles, max }) => {
      const held = new Set<string>();
      for (const { rival, until } of sure) {
        for (const role of rolesOf(roles, rival)) held.add(role);
        if (held.size > max) return until;
      }
      return now;
    });
    return Math.max(firstChange, ...crowdedUntil);
  }

  standingOf(user: string): Standing | undefined {
    if (!this.standings.has(user)) this.standings.set(user, standingsOf(this.state, [user])[0]);
    return this.standings.get(user);
  }
}
