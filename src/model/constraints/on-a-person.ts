import type { Catalogue } from "../catalogue/catalogue.js";
import { isDelegated, type Path } from "../grants/path.js";
import { sortedIds } from "../ids.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { counted, listIds, namedAmong, quote } from "../words.js";
import { describeSituation, type Breach } from "./breach.js";
import { situations, type Claim } from "./claims.js";
import { bearsOn, carriesRole, holdingRole, namedRoles, separatedRolesOf } from "./counting.js";
import { breachesOfExpression } from "./on-an-expression.js";
import type { Constraint } from "./records.js";

/** A constraint of the form: nobody has more than `max` of the things that their grants count as. */
interface Tally {
  readonly max: number;
  readonly countsAs: (path: Path) => readonly string[];
  readonly allowed: string;
}

type Counted = Claim & { readonly things: readonly string[] };

function tallyOf(catalogue: Catalogue, constraint: Constraint, user: string): Tally | undefined {
  const index = catalogue.permissions;
  switch (constraint.kind) {
    case "SEPARATE_ROLES":
      return {
        max: constraint.max,
        countsAs: (path) => separatedRolesOf(catalogue, constraint.roles, path),
        allowed: `only ${constraint.max} of these roles, whole or in part`,
      };
    case "SEPARATE_PERMISSIONS":
      return {
        max: constraint.max,
        countsAs: ({ carried }) => constraint.permissions.filter((id) => index.includes(carried.permissions, id)),
        allowed: `only ${constraint.max} of these permissions`,
      };
    case "MAX_ROLES":
      if (constraint.users?.includes(user) === false) return undefined;
      return {
        max: constraint.max,
        countsAs: (path) => namedRoles(path.grant).filter((role) => carriesRole(path, role)),
        allowed: `only ${counted(constraint.max, "role")}`,
      };
    case "MAX_PERMISSIONS":
      if (!constraint.users.includes(user)) return undefined;
      return {
        max: 0,
        countsAs: ({ carried }) => index.idsOf(carried.permissions.minus(index.setOf(constraint.permissions))),
        allowed: constraint.permissions.length > 0 ? `only ${listIds(constraint.permissions)}` : "no permission",
      };
    default:
      return undefined;
  }
}

function overTally(
  constraint: Constraint,
  tally: Tally,
  user: string,
  claims: readonly Claim[],
  now: Instant,
): Breach[] {
  const counting: Counted[] = [];
  for (const { path, periods } of claims) {
    const things = tally.countsAs(path);
    if (things.length > 0) counting.push({ user, path, periods, things });
  }
  // Nearly everyone is far from nearly every limit.
  if (counting.reduce((sum, { things }) => sum + things.length, 0) <= tally.max) return [];
  const thingsOf = (some: readonly Counted[]) => sortedIds(some.flatMap(({ things }) => things));
  const tooMany = (some: readonly Counted[]) => thingsOf(some).length > tally.max;
  return [...situations(counting, constraint.acrossScopes, tooMany)]
    .filter((situation) => tooMany(situation.claims))
    .map((situation) => {
      const held = `${listIds(thingsOf(situation.claims))}${describeSituation(situation, now)}`;
      return {
        constraint,
        what: `${quote(user)} would hold ${held}, and may hold ${tally.allowed}; end a grant of theirs first, or choose another person, time or scope.`,
        users: [user],
        permissions: "permissions" in constraint ? namedAmong(thingsOf(situation.claims)) : [],
        claims: situation.claims,
      };
    });
}

function withoutRequiredRole(
  catalogue: Catalogue,
  constraint: Constraint<"REQUIRES_ROLE">,
  user: string,
  claims: readonly Claim[],
  now: Instant,
): Breach[] {
  const { role, requires, acrossScopes } = constraint;
  const supplies = ({ path }: Claim) => !isDelegated(path) && carriesRole(path, requires);
  const demands = (claim: Claim) => bearsOn(catalogue, role, carriesRole, claim);
  const relevant = claims.filter((claim) => supplies(claim) || demands(claim));
  return [...situations(relevant, acrossScopes, (some) => some.some(demands))].flatMap((situation) => {
    const holding = holdingRole(catalogue, role, carriesRole, situation.claims);
    if (holding.length === 0 || situation.claims.some(supplies)) return [];
    const held = `${quote(role)}${describeSituation(situation, now)}`;
    return {
      constraint,
      what: `${quote(user)} would hold ${held}, and must be assigned ${quote(requires)} too.`,
      users: [user],
      claims: holding,
    };
  });
}

/** The breaches that one person's claims make on their own. */
export function breachesByPerson(
  state: State,
  constraint: Constraint,
  user: string,
  claims: readonly Claim[],
  now: Instant,
): Breach[] {
  const { catalogue } = state;
  if (constraint.kind === "EXPRESSION") return breachesOfExpression(state, constraint, user, claims, now);
  if (constraint.kind === "REQUIRES_ROLE") return withoutRequiredRole(catalogue, constraint, user, claims, now);
  const tally = tallyOf(catalogue, constraint, user);
  return tally ? overTally(constraint, tally, user, claims, now) : [];
}
