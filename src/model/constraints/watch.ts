import { isDelegated } from "../grants/path.js";
import { standingsOf } from "../grants/standing.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { each, flatMapped, type Work } from "../work.js";
import type { Breach } from "./breach.js";
import { claimsOf, type Claim } from "./claims.js";
import { constraintsConcerning } from "./concerns.js";
import { breachesByPerson } from "./on-a-person.js";
import { breachesByRoles } from "./on-roles.js";
import { breachesBySeveral, isShared, scopesAtStake, type SharedConstraint } from "./on-several-people.js";

/** Keeps the breaches of a draft's state up to date as people are touched. Before the write there were none. */
export class ConstraintWatch {
  private readonly byPerson = new Map<string, Breach[]>();
  private readonly bySeveral = new Map<SharedConstraint, Breach[]>();
  /** Where each constraint on several people has been touched. */
  private readonly atStake = new Map<SharedConstraint, Set<string | null>>();

  constructor(
    private readonly state: State,
    private readonly now: Instant,
  ) {}

  *lookAgain(users: Iterable<string>): Work {
    const stale = new Set(this.bySeveral.keys());
    yield* each(users, (user) => {
      const claims = this.claimsOf(user);
      const concerning = constraintsConcerning(this.state, user, claims);
      keep(this.byPerson, user, this.ofPerson(user, claims, concerning));
      for (const constraint of concerning.filter(isShared)) {
        for (const scope of scopesAtStake(this.state, constraint, user, claims)) {
          this.atStake.set(constraint, (this.atStake.get(constraint) ?? new Set<string | null>()).add(scope));
          stale.add(constraint);
        }
      }
    });
    for (const constraint of stale) keep(this.bySeveral, constraint, yield* this.ofSeveral(constraint, true));
  }

  get breaches(): Breach[] {
    return [...this.byPerson.values(), ...this.bySeveral.values()].flat();
  }

  /** The breaches that there would be with every delegation gone. A transfer can hide one of MAX_HOLDERS. */
  *withoutDelegations(catalogueChanged: boolean): Work<Breach[]> {
    const assigned = (user: string) => this.claimsOf(user).filter(({ path }) => !isDelegated(path));
    const found = [
      catalogueChanged ? yield* breachesByRoles(this.state) : [],
      yield* flatMapped(this.byPerson.keys(), (user) => this.ofPerson(user, assigned(user))),
    ];
    for (const constraint of this.atStake.keys()) found.push(yield* this.ofSeveral(constraint, false));
    return found.flat();
  }

  private readonly claimsOf = (user: string): Claim[] =>
    standingsOf(this.state, [user]).flatMap((standing) => claimsOf(this.state, standing, this.now));

  private ofPerson(
    user: string,
    claims: readonly Claim[],
    concerning = constraintsConcerning(this.state, user, claims),
  ): Breach[] {
    return concerning.flatMap((constraint) => breachesByPerson(this.state, constraint, user, claims, this.now));
  }

  private ofSeveral(constraint: SharedConstraint, delegations: boolean): Work<Breach[]> {
    const scopes = this.atStake.get(constraint) ?? new Set([null]);
    return breachesBySeveral(this.state, constraint, { claimsOf: this.claimsOf, scopes, delegations }, this.now);
  }
}

function keep<Key>(known: Map<Key, Breach[]>, key: Key, breaches: Breach[]): void {
  if (breaches.length > 0) known.set(key, breaches);
  else known.delete(key);
}
