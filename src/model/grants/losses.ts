import { lossAlong } from "../blocks/loss.js";
import type { Block } from "../blocks/records.js";
import { holdingsOf, type Holding } from "../decision/holding.js";
import { affected, Touched } from "../endings/affected.js";
import { byId, compareIds, sortedIds, without } from "../ids.js";
import type { Change } from "../state/change.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { each, sorted, type Work } from "../work.js";
import { isNothing, NO_RIGHTS, rightsWithout, type Rights } from "./carried.js";
import { childrenOf } from "./path.js";
import type { Grant } from "./records.js";
import { covers, scopesOverlap } from "./scope.js";
import { standingOf } from "./standing.js";

/** By id, since two states may give a permission different bits. */
interface Taken {
  readonly roles: readonly string[];
  readonly permissions: readonly string[];
}

/** What a write takes from some of the people whom one grant reached. */
export class GrantLoss {
  readonly id: string;
  /** Sorted. */
  readonly users: string[] = [];
  /** Whether none of them keeps anything by it. */
  whole = true;
  readonly parts = new Set<Taken>();

  /** The grant is as it was before. */
  constructor(readonly grant: Grant) {
    this.id = grant.id;
  }

  taken(kind: keyof Taken): readonly string[] {
    const lists = Array.from(this.parts, (part) => part[kind]);
    return lists.length === 1 ? (lists[0] ?? []) : sortedIds(lists.flat());
  }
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

/** Grants with the same content share their rights, so each pair is compared once. */
function comparing(before: State, after: State): (had: Rights, has: Rights) => Taken {
  const known = new WeakMap<Rights, WeakMap<Rights, Taken>>();
  const [old, index] = [before.catalogue.permissions, after.catalogue.permissions];
  return (had, has) => {
    const row = known.get(had) ?? new WeakMap<Rights, Taken>();
    const taken = row.get(has) ?? {
      roles: sortedIds([...had.roles].filter((role) => !has.roles.has(role))),
      permissions:
        old === index
          ? old.idsOf(had.permissions.minus(has.permissions))
          : without(old.idsOf(had.permissions), index.idsOf(has.permissions)),
    };
    known.set(had, row.set(has, taken));
    return taken;
  };
}

function* peopleAffected(before: State, after: State, changes: readonly Change[]): Work<string[]> {
  const touched = new Touched();
  const below = new Set<Grant>();
  for (const change of changes) {
    for (const { everything, grants, holders } of affected(after, change)) {
      if (everything) return before.users.ids();
      touched.add(holders);
      for (const grant of grants) below.add(grant);
      yield;
    }
  }
  yield* each(below, ({ id, holder }) => {
    touched.add([holder]);
    for (const child of childrenOf(after, id)) below.add(child);
  });
  const removed = changes.flatMap(({ table, key }) => (table === "users" ? key : []));
  return yield* sorted([...new Set([...(yield* touched.users(before)), ...removed])], compareIds);
}

/** Who has less by which grant after some changes, by the grant's id. A grant that only ends sooner is not among them. */
export function* lossesBetween(
  before: State,
  after: State,
  changes: readonly Change[],
  now: Instant,
): Work<GrantLoss[]> {
  const losses = new Map<string, GrantLoss>();
  const compare = comparing(before, after);
  yield* each(yield* peopleAffected(before, after, changes), (user) => {
    const had = activeHoldings(before, user, now);
    const has = had.size > 0 ? activeHoldings(after, user, now) : had;
    for (const [id, holding] of had) {
      const kept = has.get(id);
      const left = kept ? leftOf(after, kept, before) : NO_RIGHTS;
      const taken = compare(leftOf(before, holding, before), left);
      if (taken.roles.length + taken.permissions.length === 0) continue;
      const loss = losses.get(id) ?? new GrantLoss(holding.path.grant);
      losses.set(id, loss);
      loss.users.push(user);
      loss.parts.add(taken);
      loss.whole &&= isNothing(left);
    }
  });
  return yield* sorted([...losses.values()], byId);
}
