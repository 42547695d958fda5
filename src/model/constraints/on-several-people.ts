import { childrenOf, isDelegated, pathOf, recurrencesOn, type Path } from "../grants/path.js";
import { holderKey, type Delegation, type Grant, type Holder } from "../grants/records.js";
import { scopesOverlap } from "../grants/scope.js";
import { assignmentsOfRole, peopleOf } from "../grants/standing.js";

import { transfersOutOf } from "../delegating/transfers.js";
import { sortedIds } from "../ids.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { since } from "../time/periods.js";
import { listIds, namedAmong, quote } from "../words.js";
import { each, flatMapped, type Work } from "../work.js";
import { describeSituation, type Breach } from "./breach.js";
import { situations, type Claim } from "./claims.js";
import { bearsOn, carriesRole, holdingRole, isPieceOf, makeUp, namesRole, type HasWhole } from "./counting.js";
import { isExempt, type Constraint } from "./records.js";

export type SharedConstraint = Constraint<"MAX_HOLDERS" | "SEPARATE_USERS">;

export function isShared(constraint: Constraint): constraint is SharedConstraint {
  return constraint.kind === "MAX_HOLDERS" || constraint.kind === "SEPARATE_USERS";
}

/** The scopes in which a change to someone with these claims can break the constraint. */
export function scopesAtStake(
  { catalogue }: State,
  constraint: SharedConstraint,
  user: string,
  claims: readonly Claim[],
): (string | null)[] {
  if (constraint.kind === "SEPARATE_USERS") return constraint.users.includes(user) ? [null] : [];
  return claims
    .filter((claim) => bearsOn(catalogue, constraint.role, namesRole, claim))
    .map(({ path }) => (constraint.acrossScopes ? null : path.grant.scope));
}

/** What to count. */
export interface Count {
  readonly claimsOf: (user: string) => readonly Claim[];
  /** Only grants that overlap one of these. */
  readonly scopes: ReadonlySet<string | null>;
  /** If false, assignments alone. */
  readonly delegations: boolean;
}

/** Past this many scopes, counting everywhere costs less than sorting grants by them. */
const MOST_SCOPES = 16;

/** A claim or, with `outOf`, a transfer by which its user has given up some of that grant. */
type Stake = Claim & { readonly outOf?: string };

/** Everyone who may hold a role by name or in pieces. */
function* possibleHolders(state: State, role: string, isNear: (grant: Grant) => boolean): Work<Set<string>> {
  const grants: Grant[] = yield* flatMapped(state.catalogue.above(role), (senior) =>
    assignmentsOfRole(state, senior).filter(isNear),
  );
  const holders = new Map<string, Holder>();
  yield* each(grants, (grant) => {
    const path = pathOf(state, grant);
    if (namesRole(path, role) || isPieceOf(state.catalogue, role, path))
      holders.set(holderKey(grant.holder), grant.holder);
    for (const child of childrenOf(state, grant.id)) grants.push(child);
  });
  return new Set(yield* flatMapped(holders.values(), (holder) => [...peopleOf(state, holder)]));
}

/** An offer to take someone's place is not a second holder yet. */
function isOffer({ path }: Claim): boolean {
  return isDelegated(path) && path.grant.state === "PENDING" && ["TRANSFER", "HANDOVER"].includes(path.grant.mode);
}

function freeingTransfers(state: State, { user, path }: Claim, acrossScopes: boolean, now: Instant): Stake[] {
  const frees = (transfer: Path<Delegation>) =>
    transfer.grant.state === "ACTIVE" &&
    recurrencesOn(transfer).length === recurrencesOn(path).length &&
    (!acrossScopes || transfer.grant.scope === path.grant.scope);
  return transfersOutOf(state, path, user)
    .filter(frees)
    .map((transfer) => ({ user, path: transfer, periods: since(transfer.grant.periods, now), outOf: path.grant.id }));
}

function tooManyHolders(
  { catalogue }: State,
  constraint: SharedConstraint,
  role: string,
  hasWhole: HasWhole,
  stakes: readonly Stake[],
  now: Instant,
): Breach[] {
  const usersOf = (some: readonly Stake[]) => sortedIds(some.map(({ user }) => user));
  const max = constraint.max ?? Infinity;
  const tooMany = (some: readonly Stake[]) => some.length > max && usersOf(some).length > max;
  const breaches: Breach[] = [];
  for (const situation of situations(stakes, constraint.acrossScopes, tooMany)) {
    if (!tooMany(situation.claims)) continue;
    const byUser = new Map<string, Stake[]>();
    for (const stake of situation.claims) byUser.set(stake.user, [...(byUser.get(stake.user) ?? []), stake]);
    const claims = [...byUser.values()].flatMap((own) => {
      const isOut = ({ path }: Stake) => {
        const gone = own.filter(({ outOf }) => outOf === path.grant.id).map((transfer) => transfer.path.carried);
        return gone.some(({ roles }) => roles.has(role)) || makeUp(catalogue, role, gone);
      };
      return holdingRole(
        catalogue,
        role,
        hasWhole,
        own.filter((stake) => stake.outOf === undefined && !isOut(stake)),
      );
    });
    if (!tooMany(claims)) continue;
    const held = `${quote(role)}${describeSituation(situation, now)}`;
    const users = usersOf(claims);
    const what = `${listIds(users)} would hold ${held}, and only ${max} of them may; take it from one first, or choose another time or scope.`;
    breaches.push({ constraint, what, users: namedAmong(users), claims, excess: users.length - max });
  }
  return breaches;
}

/** The breaches of a constraint on how many people hold a role. */
export function* breachesBySeveral(
  state: State,
  constraint: SharedConstraint,
  count: Count,
  now: Instant,
): Work<Breach[]> {
  const { claimsOf, delegations } = count;
  const scopes = count.scopes.size > MOST_SCOPES ? [null] : [...count.scopes];
  const isNear = ({ scope }: Grant) => scopes.some((other) => scopesOverlap(other, scope));
  const isCounted = ({ user, path }: Claim) =>
    (delegations || !isDelegated(path)) && isNear(path.grant) && !isExempt(constraint, user);
  const bearing = (users: Iterable<string>, role: string, hasWhole: HasWhole) =>
    flatMapped(users, (user) =>
      claimsOf(user).filter((claim) => isCounted(claim) && bearsOn(state.catalogue, role, hasWhole, claim)),
    );
  if (constraint.kind === "SEPARATE_USERS") {
    const found: Breach[][] = [];
    for (const role of constraint.roles) {
      const claims = yield* bearing(constraint.users, role, carriesRole);
      found.push(tooManyHolders(state, constraint, role, carriesRole, claims, now));
    }
    return found.flat();
  }
  const { role, acrossScopes } = constraint;
  const people = yield* possibleHolders(state, role, isNear);
  if (people.size <= (constraint.max ?? Infinity)) return [];
  const claims = (yield* bearing(people, role, namesRole)).filter((claim) => !isOffer(claim));
  const transfers = claims.flatMap((claim) => freeingTransfers(state, claim, acrossScopes, now)).filter(isCounted);
  return tooManyHolders(state, constraint, role, namesRole, [...claims, ...transfers], now);
}
