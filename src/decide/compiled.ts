import {
  holdingsOf,
  isOutright,
  nextDue,
  standingOf,
  usersAffected,
  type Change,
  type Holding,
  type Instant,
  type PermissionSet,
  type State,
  type User,
} from "../model/index.js";

/** All that a check needs to know of one user. */
export interface Compiled {
  readonly user: User;
  /** Best first. */
  readonly holdings: readonly Holding[];
  /** What the holdings carry that no test can stop, unless the check names a session, a principal or a grant. */
  readonly outright: readonly PermissionSet[];
  /** The other holdings. */
  readonly limited: readonly Holding[];
}

const NONE: readonly never[] = [];

function compile(state: State, user: User, now: Instant): Compiled {
  const holdings = holdingsOf(state, standingOf(state, user), now);
  if (user.disabled) return { user, holdings, outright: NONE, limited: NONE };
  const limited = holdings.filter((holding) => !isOutright(holding));
  const outright = [...new Set(holdings.filter(isOutright).map(({ path }) => path.carried.permissions))];
  return { user, holdings, outright, limited: limited.length > 0 ? limited.slice() : NONE };
}

/** Past this many changes, grants or people it is cheaper to compile again than to work out who is affected. */
const MOST_FOLLOWED = 5_000;

/** An earlier state of the same revision, in which all but a few users have the same holdings. */
interface Earlier {
  readonly users: CompiledUsers;
  readonly lastInstant: Instant;
  readonly but: ReadonlySet<string>;
}

/** The users of one state, each compiled on first use. */
export class CompiledUsers {
  constructor(
    readonly state: State,
    private known = new Map<string, Compiled>(),
    private readonly earlier?: Earlier,
  ) {}

  get(id: string, now: Instant): Compiled | undefined {
    return this.known.get(id) ?? this.find(id, now);
  }

  /** For the next revision. It takes over what is compiled here, so this one starts afresh. */
  after(state: State, changes: readonly Change[]): CompiledUsers {
    const { known } = this;
    this.known = new Map();
    const affected = known.size > 0 ? usersAffected(state, changes, MOST_FOLLOWED) : undefined;
    if (!affected) return new CompiledUsers(state);
    for (const user of affected) known.delete(user);
    return new CompiledUsers(state, known);
  }

  /** For what time makes of this state. Both stay in use, so they share the users whom time leaves alone. */
  later(state: State, changes: readonly Change[]): CompiledUsers {
    const but = usersAffected(state, changes, MOST_FOLLOWED);
    for (const user of this.earlier?.but ?? []) but?.add(user);
    if (!but || but.size > MOST_FOLLOWED) return new CompiledUsers(state);
    const { users, lastInstant } = this.earlier ?? { users: this, lastInstant: (nextDue(this.state) ?? Infinity) - 1 };
    return new CompiledUsers(state, new Map(), { users, lastInstant, but });
  }

  private find(id: string, now: Instant): Compiled | undefined {
    const { earlier, state } = this;
    if (earlier && !earlier.but.has(id)) return earlier.users.get(id, earlier.lastInstant);
    const user = state.users.get(id);
    if (!user) return undefined;
    const compiled = compile(state, user, now);
    this.known.set(user.id, compiled);
    return compiled;
  }
}
