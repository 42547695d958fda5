import {
  allowing,
  byId,
  childrenOf,
  each,
  flatMapped,
  holderKey,
  includes,
  levelOf,
  memberSequence,
  merged,
  missOf,
  pathOf,
  PermissionSet,
  quote,
  sequenceOf,
  sorted,
  validUntil,
  Whereabouts,
  type AccessClause,
  type Change,
  type Generalization,
  type Grant,
  type Holder,
  type Holding,
  type Instant,
  type Listing,
  type MissReason,
  type Sequence,
  type Setting,
  type State,
  type User,
  type Work,
} from "../model/index.js";
import { CompiledUsers, type Compiled } from "./compiled.js";
import { causeOf, explainAllowed, explainDenied, type Cause, type Missed } from "./explanation.js";

export interface Verdict {
  readonly allowed: boolean;
  readonly via: Grant | null;
  /** Whose right it is. Null if the user's own. */
  readonly onBehalfOf: string | null;
  /** How far the value must be generalized. Null on a denial, and if neither a disclosure nor a delegation says. */
  readonly level: Generalization | null;
  readonly misses: readonly { readonly grant: Grant; readonly reason: MissReason }[];
  /** Built when asked for. */
  readonly explain: () => string;
}

/** Answers checks and listings on one state, by the model's own tests over holdings that are compiled on first use. */
export class Decider {
  private readonly state: State;

  private constructor(private readonly users: CompiledUsers) {
    this.state = users.state;
  }

  static of(state: State): Decider {
    return new Decider(new CompiledUsers(state));
  }

  /** For the next revision, to which these changes lead. */
  after(state: State, changes: readonly Change[]): Decider {
    return new Decider(this.users.after(state, changes));
  }

  /** For a later instant of this revision, by which time has made these changes. */
  later(state: State, changes: readonly Change[]): Decider {
    return new Decider(this.users.later(state, changes));
  }

  /** Undefined if there is no such user or permission. */
  can(id: string, permission: string, setting: Setting, via: string | null): boolean | undefined {
    const right = this.state.catalogue.permissions.bitOf(permission);
    const compiled = this.compile(id, setting.now);
    if (right === undefined || !compiled) return undefined;
    const isNarrowed = via !== null || setting.session !== null || setting.onBehalfOf !== null;
    if (!isNarrowed) for (const permissions of compiled.outright) if (permissions.has(right)) return true;
    const holdings = isNarrowed ? only(via, compiled.holdings) : compiled.limited;
    if (holdings.length === 0) return false;
    return allowing(this.state, holdings, { user: compiled.user, permission, right, setting }) !== undefined;
  }

  check(id: string, permission: string, setting: Setting, via: string | null): Verdict {
    const { state } = this;
    const right = state.catalogue.permissions.bitOf(permission);
    const compiled = this.compile(id, setting.now);
    if (!compiled) return denied(() => `There is no user ${quote(id)}.`);
    if (right === undefined) return denied(() => `There is no permission ${quote(permission)}.`);
    if (compiled.user.disabled) return denied(() => `${quote(id)} is disabled, and may do nothing.`);

    const question = { user: compiled.user, permission, right, setting };
    const missed: Missed[] = [];
    for (const holding of only(via, compiled.holdings)) {
      const { carried, grant, principal } = holding.path;
      if (!includes(carried, right)) continue;
      const reason = missOf(state, holding, question);
      if (!reason)
        return {
          allowed: true,
          via: grant,
          onBehalfOf: principal,
          level: levelOf(state, holding.path, question),
          misses: [],
          explain: () => explainAllowed(holding, question),
        };
      missed.push({ holding, reason });
    }
    missed.sort((a, b) => byId(a.holding.path.grant, b.holding.path.grant));
    const misses = missed.map(({ holding, reason }) => ({ grant: holding.path.grant, reason }));
    return { ...denied(() => explainDenied(state, missed, question, via)), misses };
  }

  /** Sorted. */
  whatCan(id: string, setting: Setting, via: string | null): string[] {
    const index = this.state.catalogue.permissions;
    const carried = (this.compile(id, setting.now)?.holdings ?? []).map(({ path }) => path.carried.permissions);
    return index.idsOf(PermissionSet.union(carried)).filter((permission) => this.can(id, permission, setting, via));
  }

  /** Until when `check` gives the same answer through the same grant. Null is for ever. */
  validUntil(id: string, permission: string, setting: Setting, via: string | null): Instant | null {
    const right = this.state.catalogue.permissions.bitOf(permission);
    const compiled = this.compile(id, setting.now);
    if (right === undefined || !compiled) return null;
    return validUntil(this.state, compiled.holdings, { user: compiled.user, permission, right, setting }, via);
  }

  *whereCan(id: string, permission: string, setting: Setting): Work<AccessClause[]> {
    const compiled = this.compile(id, setting.now);
    if (!compiled) return [];
    return yield* new Whereabouts(this.state, compiled.holdings, { user: compiled.user, setting }).clauses(permission);
  }

  /** Sorted. */
  *whatCanAnywhere(id: string, setting: Setting): Work<string[]> {
    const compiled = this.compile(id, setting.now);
    if (!compiled) return [];
    return yield* new Whereabouts(this.state, compiled.holdings, { user: compiled.user, setting }).permissions();
  }

  /** Each is asked about only when they are read. */
  *whoCan(permission: string, setting: Setting, via: string | null): Work<Listing<User>> {
    const among = yield* peopleAmong(this.state, yield* holdersOf(this.state, permission));
    return { among, keeps: ({ id }) => this.can(id, permission, setting, via) === true };
  }

  causeOfMiss(id: string, permission: string, setting: Setting, grant: string): Cause {
    const right = this.state.catalogue.permissions.bitOf(permission);
    const compiled = this.compile(id, setting.now);
    const [holding] = only(grant, compiled?.holdings ?? []);
    if (right === undefined || !compiled || !holding) return {};
    return causeOf(this.state, holding, { user: compiled.user, permission, right, setting });
  }

  private compile(id: string, now: Instant): Compiled | undefined {
    return this.users.get(id, now);
  }
}

function denied(explain: () => string): Verdict {
  return { allowed: false, via: null, onBehalfOf: null, level: null, misses: [], explain };
}

function only(via: string | null, holdings: readonly Holding[]): readonly Holding[] {
  return via === null ? holdings : holdings.filter(({ path }) => path.grant.id === via);
}

/** The holders of the grants that carry a permission. Nothing below a grant that lacks it can have it. */
function* holdersOf(state: State, permission: string): Work<Iterable<Holder>> {
  const { catalogue } = state;
  const has = (permissions: PermissionSet) => catalogue.permissions.includes(permissions, permission);
  const carrying: Grant[] = yield* flatMapped(state.roles.ids(), (role) =>
    has(catalogue.permissionsOf(role)) ? state.grants.where("role", role) : [],
  );
  const holders = new Map<string, Holder>();
  yield* each(carrying, ({ id, holder }) => {
    holders.set(holderKey(holder), holder);
    for (const child of childrenOf(state, id)) if (has(pathOf(state, child).carried.permissions)) carrying.push(child);
  });
  return holders.values();
}

/** Everyone whom grants to these holders could reach. The members of a group are not read until they are wanted. */
function* peopleAmong(state: State, holders: Iterable<Holder>): Work<Sequence<User>> {
  const [users, groups] = [new Set<User>(), new Set<string>()];
  const waiting = [...holders];
  yield* each(waiting, ({ kind, id }) => {
    const user = kind === "USER" ? state.users.get(id) : undefined;
    if (user) users.add(user);
    else if (kind === "GROUP") groups.add(id);
    else if (kind === "ROLE") for (const { holder } of state.grants.where("role", id)) waiting.push(holder);
  });
  return merged([sequenceOf(yield* sorted([...users], byId)), memberSequence(state, groups)]);
}
