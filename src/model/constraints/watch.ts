import { endGrant, exclude } from "../grants/edits.js";
import { isDelegated, pathOf } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import type { Delegation } from "../grants/records.js";
import { standingsOf } from "../grants/standing.js";
import { sortedIds } from "../ids.js";
import type { Draft } from "../state/draft.js";
import type { Instant } from "../time/instant.js";
import type { Breach } from "./breach.js";
import { claimsOf, type Claim } from "./claims.js";
import { breachesByPerson } from "./on-a-person.js";
import { breachesByRoles } from "./on-roles.js";
import { breachesBySeveral, concerns, isShared, type SharedConstraint } from "./on-several-people.js";
import type { Constraint } from "./records.js";

/** Keeps the breaches of a draft up to date as people are touched. Before the write there were none. */
export class ConstraintWatch {
  private readonly constraints: readonly Constraint[];
  private readonly byPerson = new Map<string, Breach[]>();
  private readonly bySeveral = new Map<SharedConstraint, Breach[]>();

  constructor(
    private readonly draft: Draft,
    private readonly now: Instant,
  ) {
    this.constraints = draft.state.constraints.all();
  }

  lookAgain(users: Iterable<string>): void {
    const { state } = this.draft;
    const shared = this.constraints.filter(isShared);
    const stale = new Set(this.bySeveral.keys());
    for (const user of users) {
      const claims = this.claimsOf(user);
      keep(this.byPerson, user, this.ofPerson(user, claims));
      for (const constraint of shared) if (concerns(state, constraint, user, claims)) stale.add(constraint);
    }
    for (const constraint of stale) keep(this.bySeveral, constraint, this.ofSeveral(constraint, true));
  }

  get breaches(): Breach[] {
    return [...this.byPerson.values(), ...this.bySeveral.values()].flat();
  }

  /** The breaches that would remain with every delegation gone. */
  withoutDelegations(catalogueChanged: boolean): Breach[] {
    const assigned = (user: string) => this.claimsOf(user).filter(({ path }) => !isDelegated(path));
    return [
      ...(catalogueChanged ? breachesByRoles(this.draft.state) : []),
      ...[...this.byPerson.keys()].flatMap((user) => this.ofPerson(user, assigned(user))),
      ...[...this.bySeveral.keys()].flatMap((constraint) => this.ofSeveral(constraint, false)),
    ];
  }

  /** Makes the newest delegation that takes part in a breach give way. False if there is none. */
  giveWay(): boolean {
    const claims = this.breaches.flatMap((breach) => breach.claims);
    let newest: Delegation | undefined;
    for (const { path } of claims) if (isDelegated(path) && path.grant.key > (newest?.key ?? 0)) newest = path.grant;
    if (!newest) return false;
    const { id, holder } = newest;
    if (holder.kind === "USER") {
      endGrant(this.draft, newest, "CONSTRAINT", this.now);
      return true;
    }
    const { base } = this.draft;
    const before = base.grants.get(id);
    const people = sortedIds(claims.filter(({ path }) => path.grant.id === id).map(({ user }) => user));
    const newlyReached = people.findLast((user) => !before || !reachesUser(base, pathOf(base, before), user));
    exclude(this.draft, newest, newlyReached === undefined ? people.slice(-1) : [newlyReached]);
    return true;
  }

  private readonly claimsOf = (user: string): Claim[] =>
    standingsOf(this.draft.state, [user]).flatMap((standing) => claimsOf(this.draft.state, standing, this.now));

  private ofPerson(user: string, claims: readonly Claim[]): Breach[] {
    const { catalogue } = this.draft.state;
    return this.constraints.flatMap((constraint) => breachesByPerson(catalogue, constraint, user, claims, this.now));
  }

  private ofSeveral(constraint: SharedConstraint, delegations: boolean): Breach[] {
    return breachesBySeveral(this.draft.state, constraint, this.claimsOf, delegations, this.now);
  }
}

function keep<Key>(known: Map<Key, Breach[]>, key: Key, breaches: Breach[]): void {
  if (breaches.length > 0) known.set(key, breaches);
  else known.delete(key);
}
