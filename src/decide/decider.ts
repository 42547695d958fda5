import {
  allowing,
  byId,
  childrenOf,
  closure,
  holderKey,
  holdingsOf,
  includes,
  missOf,
  pathOf,
  peopleOf,
  PermissionSet,
  quote,
  standingOf,
  usersAffected,
  type Change,
  type Grant,
  type Holder,
  type Holding,
  type Instant,
  type MissReason,
  type Setting,
  type State,
  type User,
} from "../model/index.js";
import { explainAllowed, explainDenied, type Missed } from "./explanation.js";

export interface Verdict {
  readonly allowed: boolean;
  readonly via: Grant | null;
  /** The principal, when that is not the user. */
  readonly onBehalfOf: string | null;
  readonly misses: readonly { readonly grant: Grant; readonly reason: MissReason }[];
  /** Built when asked for. */
  readonly explain: () => string;
}

interface Compiled {
  readonly user: User;
  readonly holdings: readonly Holding[];
}

/** Past this many changes it is cheaper to compile again than to work out whom they affect. */
const MOST_CHANGES_FOLLOWED = 10_000;

/** Answers checks and listings on one state, by the model's own tests over holdings that are compiled on first use. */
export class Decider {
  constructor(
    private readonly state: State,
    private compiled = new Map<string, Compiled>(),
  ) {}

  /** The decider for the state that these changes lead to. It takes this one's holdings, which starts afresh. */
  after(state: State, changes: readonly Change[]): Decider {
    const { compiled } = this;
    this.compiled = new Map();
    const affected =
      compiled.size > 0 && changes.length <= MOST_CHANGES_FOLLOWED ? usersAffected(state, changes) : undefined;
    if (!affected) return new Decider(state);
    for (const user of affected) compiled.delete(user);
    return new Decider(state, compiled);
  }

  can(id: string, permission: string, setting: Setting, via: string | null): boolean {
    const right = this.state.catalogue.permissions.bitOf(permission);
    const compiled = this.compile(id, setting.now);
    if (right === undefined || !compiled) return false;
    return (
      allowing(this.state, only(via, compiled.holdings), { user: compiled.user, permission, right, setting }) !==
      undefined
    );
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

  /** By id. */
  whoCan(permission: string, setting: Setting, via: string | null): User[] {
    const { state } = this;
    const people = new Set(holdersOf(state, permission).flatMap((holder) => [...peopleOf(state, holder)]));
    return [...people]
      .sort()
      .flatMap((id) => (this.can(id, permission, setting, via) ? (state.users.get(id) ?? []) : []));
  }

  private compile(id: string, now: Instant): Compiled | undefined {
    let compiled = this.compiled.get(id);
    if (compiled) return compiled;
    const user = this.state.users.get(id);
    if (!user) return undefined;
    this.compiled.set(id, (compiled = { user, holdings: holdingsOf(this.state, standingOf(this.state, user), now) }));
    return compiled;
  }
}

function denied(explain: () => string): Verdict {
  return { allowed: false, via: null, onBehalfOf: null, misses: [], explain };
}

function only(via: string | null, holdings: readonly Holding[]): readonly Holding[] {
  return via === null ? holdings : holdings.filter(({ path }) => path.grant.id === via);
}

/** The holders of the grants that carry a permission. Nothing below a grant that lacks it can have it. */
function holdersOf(state: State, permission: string): Holder[] {
  const { catalogue } = state;
  const has = (permissions: PermissionSet) => catalogue.permissions.includes(permissions, permission);
  const roots = state.roles
    .ids()
    .flatMap((role) => (has(catalogue.permissionsOf(role)) ? state.grants.where("role", role) : []));
  const carrying = closure(roots, ({ id }) =>
    childrenOf(state, id).filter((child) => has(pathOf(state, child).carried.permissions)),
  );
  return [...new Map(Array.from(carrying, ({ holder }) => [holderKey(holder), holder])).values()];
}
