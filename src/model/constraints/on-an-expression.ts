import { PermissionSet } from "../catalogue/permission-set.js";
import { isTrue } from "../expression/expression.js";
import { isDelegated } from "../grants/path.js";
import { person } from "../grants/prerequisite.js";
import { sortedIds } from "../ids.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { quote } from "../words.js";
import { describeSituation, type Breach } from "./breach.js";
import { situations, type Claim } from "./claims.js";
import { bearsOn, carriesRole, holdingRole } from "./counting.js";
import type { Constraint } from "./records.js";

type Breaks = (claims: readonly Claim[]) => boolean;

/** Someone as they are with just these grants. A list is made only if the expression reads it. */
function subjectWith(state: State, user: string, claims: readonly Claim[]) {
  return {
    ...person(state, user),
    get roles() {
      return sortedIds(claims.flatMap(({ path }) => [...path.carried.roles]));
    },
    get permissions() {
      return state.catalogue.permissions.idsOf(PermissionSet.union(claims.map(({ path }) => path.carried.permissions)));
    },
  };
}

/** Of the loans that someone has besides `core`, those that are to blame, so that one which is not never gives way. */
function culprits(core: readonly Claim[], loans: readonly Claim[], breaks: Breaks): Claim[] {
  if (breaks(core)) return loans.filter((loan) => !breaks([...core, ...loans.filter((other) => other !== loan)]));
  const kept = [...core];
  const blamed: Claim[] = [];
  for (const loan of loans.toSorted((a, b) => a.path.grant.key - b.path.grant.key)) {
    (breaks([...kept, loan]) ? blamed : kept).push(loan);
  }
  return blamed;
}

/**
 * Where and when a person holds the role and the expression is not true of them. Whoever is assigned the role must
 * also meet it by assignments alone, or revoking a loan could break the constraint.
 */
export function breachesOfExpression(
  state: State,
  constraint: Constraint<"EXPRESSION">,
  user: string,
  claims: readonly Claim[],
  now: Instant,
): Breach[] {
  const { catalogue } = state;
  const { role, holds, acrossScopes } = constraint;
  const holding = (some: readonly Claim[]) => holdingRole(catalogue, role, carriesRole, some);
  const breaks: Breaks = (some) =>
    holding(some).length > 0 && !isTrue(holds, "constraint", { subject: subjectWith(state, user, some) });

  function takingPart(together: readonly Claim[]): readonly Claim[] {
    const assigned = together.filter(({ path }) => !isDelegated(path));
    if (breaks(assigned)) return assigned;
    if (assigned.length === together.length || !breaks(together)) return [];
    const borrowed = holding(assigned).length > 0 ? [] : holding(together);
    const others = together.filter((claim) => isDelegated(claim.path) && !borrowed.includes(claim));
    return [...borrowed, ...culprits([...assigned, ...borrowed], others, breaks)];
  }

  const mayHold = (some: readonly Claim[]) => some.some((claim) => bearsOn(catalogue, role, carriesRole, claim));
  return [...situations(claims, acrossScopes, mayHold)].flatMap((situation) => {
    const parts = takingPart(situation.claims);
    if (parts.length === 0) return [];
    const held = `${quote(role)}${describeSituation(situation, now)}`;
    const what = `${quote(user)} would hold ${held}, and must then meet the condition ${quote(holds)}.`;
    return { constraint, what, users: [user], claims: parts };
  });
}
