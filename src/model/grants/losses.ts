import { lossAlong } from "../blocks/loss.js";
import type { Block } from "../blocks/records.js";
import { holdingsOf, type Holding } from "../decision/holding.js";
import { affected, Touched } from "../endings/affected.js";
import { byId, compareIds } from "../ids.js";
import type { Change } from "../state/change.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { each, filtered, sorted, type Work } from "../work.js";
import { carriedByRole, isNothing, NO_RIGHTS, rightsWithout, type Rights } from "./carried.js";
import { childrenOf } from "./path.js";
import type { Grant } from "./records.js";
import { covers, scopesOverlap } from "./scope.js";
import { standingOf } from "./standing.js";

/** What a write takes from some of the people whom one grant reached. */
export interface GrantLoss {
  readonly id: string;
  /** As it was before. */
  readonly grant: Grant;
  /** Sorted. */
  readonly users: readonly string[];
  /** Whether none of them keeps anything by it. */
  readonly whole: boolean;
  /** What any of them loses, in the bits of the catalogue before. */
  readonly taken: Rights;
}

function activeHoldings(state: State, id: string, now: Instant): Map<string, Holding> {
  const user = state.users.get(id);
  const holdings = user?.disabled === false ? holdingsOf(state, standingOf(state, user), now) : [];
  const active = holdings.filter(({ path, pausedBy }) => path.grant.state === "ACTIVE" && pausedBy === undefined);
  return new Map(active.map((holding) => [holding.path.grant.id, holding]));
}

/** What is left of a holding where blocks and transfers bite. Those that were there `earlier` count only if they cover it. */
function leftOf(state: State, { path, blocked, transfers }: Holding, earlier: State): Rights {
  const { scope } = path.grant;
  const bites = (block: Block) => (earlier.blocks.has(block.id) ? covers : scopesOverlap)(block.scope, scope);
  const isNew = ({ id, state }: Grant) => state === "ACTIVE" && earlier.grants.get(id)?.state !== "ACTIVE";
  const gone = [
    ...(blocked.length > 0 ? [lossAlong(state.catalogue, blocked, bites)] : []),
    ...transfers.filter(({ grant }) => isNew(grant)).map(({ takes }) => takes),
  ];
  return gone.reduce(rightsWithout, path.carried);
}

/** Gives what is lost, in the earlier catalogue's bits. Grants with equal content share their rights, and so the answer. */
function comparing(before: State, after: State): (had: Rights, has: Rights) => Rights {
  const known = new WeakMap<Rights, WeakMap<Rights, Rights>>();
  const [old, index] = [before.catalogue.permissions, after.catalogue.permissions];
  const inOldBits = ({ roles, permissions }: Rights) => ({
    roles,
    permissions: old === index ? permissions : old.setOf(index.idsOf(permissions)),
  });
  return (had, has) => {
    const row = known.get(had) ?? new WeakMap<Rights, Rights>();
    const taken = row.get(has) ?? rightsWithout(had, inOldBits(has));
    known.set(had, row.set(has, taken));
    return taken;
  };
}

/** After an edit of the catalogue or the rules. An assignment that no block is on gives less only if its role does. */
function* holdersAtRisk(before: State, after: State, touched: Touched): Work {
  const compare = comparing(before, after);
  const shrinks = (role: string) =>
    !isNothing(compare(carriedByRole(before.catalogue, role), carriedByRole(after.catalogue, role)));
  const shrunk = new Set(yield* filtered(before.roles.ids(), shrinks));
  yield* each(before.grants.sequence().after(null), (grant) => {
    if (grant.kind === "delegation" || shrunk.has(grant.role)) touched.add([grant.holder]);
  });
  touched.add(before.blocks.all().map(({ holder }) => holder));
}

function* peopleAffected(before: State, after: State, changes: readonly Change[]): Work<string[]> {
  const touched = new Touched();
  const below = new Set<Grant>();
  let isSweeping = false;
  for (const change of changes) {
    if (change.table === "users") touched.add([{ kind: "USER", id: change.key }]);
    for (const { everything, grants, holders } of affected(after, change)) {
      isSweeping ||= everything === true;
      touched.add(holders);
      for (const grant of grants) below.add(grant);
      yield;
    }
  }
  if (isSweeping) yield* holdersAtRisk(before, after, touched);
  yield* each(below, ({ id, holder }) => {
    touched.add([holder]);
    for (const child of childrenOf(after, id)) below.add(child);
  });
  return yield* sorted([...(yield* touched.users(before))], compareIds);
}

function together(a: Rights, b: Rights): Rights {
  return a === b ? a : { roles: new Set([...a.roles, ...b.roles]), permissions: a.permissions.plus(b.permissions) };
}

/** Who has less by which grant after some changes, by the grant's id. A grant that only ends sooner is not among them. */
export function* lossesBetween(
  before: State,
  after: State,
  changes: readonly Change[],
  now: Instant,
): Work<GrantLoss[]> {
  const losses = new Map<string, GrantLoss & { users: string[] }>();
  const compare = comparing(before, after);
  yield* each(yield* peopleAffected(before, after, changes), (user) => {
    const had = activeHoldings(before, user, now);
    const has = had.size > 0 ? activeHoldings(after, user, now) : had;
    for (const [id, holding] of had) {
      const kept = has.get(id);
      const left = kept ? leftOf(after, kept, before) : NO_RIGHTS;
      const taken = compare(leftOf(before, holding, before), left);
      if (isNothing(taken)) continue;
      const loss = losses.get(id) ?? { id, grant: holding.path.grant, users: [], whole: true, taken };
      loss.users.push(user);
      losses.set(id, { ...loss, whole: loss.whole && isNothing(left), taken: together(loss.taken, taken) });
    }
  });
  return yield* sorted([...losses.values()], byId);
}
