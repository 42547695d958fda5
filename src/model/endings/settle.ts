import { breachRefusals } from "../constraints/breach.js";
import { giveWay } from "../constraints/give-way.js";
import type { Constraint } from "../constraints/records.js";
import { ConstraintWatch } from "../constraints/watch.js";
import { childrenOf, depthOf } from "../grants/path.js";
import type { Grant } from "../grants/records.js";
import { compareIds } from "../ids.js";
import { refuseAny } from "../refusal.js";
import { settleSessions } from "../sessions/lapses.js";
import type { Draft } from "../state/draft.js";
import type { Instant } from "../time/instant.js";
import { closeAccounts } from "../usage/allowances.js";
import { settleUses } from "../usage/cut-off.js";
import { each, sorted, type Work } from "../work.js";
import { affected, Touched, type Affected } from "./affected.js";
import { settleGrant } from "./fate.js";

/** Grants that wait to be looked at, shallowest first, so that a source is always settled before what rests on it. */
class Worklist {
  private readonly byDepth: ({ ids: string[]; waiting: Set<string> } | undefined)[] = [];
  private shallowest = 0;

  add(grant: Grant): void {
    const depth = depthOf(grant);
    const level = (this.byDepth[depth] ??= { ids: [], waiting: new Set() });
    if (!level.waiting.has(grant.id)) level.ids.push(grant.id);
    level.waiting.add(grant.id);
    this.shallowest = Math.min(this.shallowest, depth);
  }

  take(): string | undefined {
    for (; this.shallowest < this.byDepth.length; this.shallowest++) {
      const level = this.byDepth[this.shallowest];
      const id = level?.ids.pop();
      if (id === undefined) continue;
      level?.waiting.delete(id);
      return id;
    }
    return undefined;
  }
}

/** Follows the draft's changes through the grants until nothing changes, and tells whom that touched. */
function* settleGrants(draft: Draft, now: Instant, besides?: Affected): Work<Touched> {
  const { state } = draft;
  const touched = new Touched();
  const worklist = new Worklist();
  function* note({ everything, grants, holders }: Affected): Work {
    const wanted = everything && !touched.everything ? state.grants.all() : grants;
    touched.everything ||= everything === true;
    touched.add(holders);
    yield* each(wanted, (grant) => {
      worklist.add(grant);
    });
  }
  if (besides) yield* note(besides);
  for (;;) {
    for (const change of draft.takeUnsettled()) {
      for (const part of affected(state, change)) yield* note(part);
      yield;
    }
    const id = worklist.take();
    if (id === undefined) return touched;
    const grant = state.grants.get(id);
    if (!grant) continue;
    touched.add([grant.holder]);
    settleGrant(draft, grant, now);
    for (const child of childrenOf(state, id)) worklist.add(child);
    yield;
  }
}

export interface Settling {
  /** To look at besides what the draft's changes affect. */
  readonly besides?: Affected;
  /** For a write that can be refused: the constraints for which delegations do not give way. */
  readonly refusesBreachOf?: (constraint: Constraint) => boolean;
  /** May refuse. It is called before constraints are asked, and again if delegations gave way. */
  readonly guard?: () => void;
}

function* holdConstraints(draft: Draft, now: Instant, first: Touched, { refusesBreachOf }: Settling): Work<Touched[]> {
  const { state } = draft;
  const watch = new ConstraintWatch(state, now);
  yield* watch.lookAgain(yield* first.users(state));
  if (refusesBreachOf) {
    const refused = watch.breaches.filter(({ constraint }) => refusesBreachOf(constraint));
    refuseAny(breachRefusals([...refused, ...(yield* watch.withoutDelegations(first.everything))]));
  }
  const cause = draft.cause;
  const rounds: Touched[] = [];
  for (draft.cause = "CONSTRAINT"; giveWay(draft, watch.breaches, now); draft.cause = "CONSTRAINT") {
    draft.cause = cause;
    const touched = yield* settleGrants(draft, now);
    yield* watch.lookAgain(yield* touched.users(state));
    rounds.push(touched);
  }
  draft.cause = cause;
  return rounds;
}

/** One user's lapse can fail the dependency of another's ticket, so this goes on until none does. */
function* lapseActivations(draft: Draft, now: Instant, rounds: Touched[]): Work {
  const { state } = draft;
  let users = new Set<string>();
  for (const touched of rounds) {
    const ids = touched.everything ? state.sessions.all().map(({ user }) => user) : yield* touched.users(state);
    for (const id of ids) users.add(id);
  }
  while (users.size > 0) {
    yield* each(yield* sorted([...users], compareIds), (user) => {
      settleSessions(draft, user, now);
    });
    const touched = yield* settleGrants(draft, now);
    rounds.push(touched);
    users = new Set(yield* touched.users(state));
  }
}

/** Grants from the roots down, then constraints, then sessions. It tells whom that touched. */
function* settleRights(draft: Draft, now: Instant, settling: Settling): Work<Touched[]> {
  const { state } = draft;
  const first = yield* settleGrants(draft, now, settling.besides);
  settling.guard?.();
  const later = state.constraints.size > 0 ? yield* holdConstraints(draft, now, first, settling) : [];
  if (later.length > 0) settling.guard?.();
  const rounds = [first, ...later];
  if (state.sessions.size > 0) yield* lapseActivations(draft, now, rounds);
  return rounds;
}

/** Brings a draft to rest. A use that is cut off updates attributes, on which rights and other uses may rest. */
export function* settle(draft: Draft, now: Instant, settling: Settling = {}): Work {
  const { state } = draft;
  let rounds = yield* settleRights(draft, now, settling);
  while (state.uses.size > 0 && (yield* settleUses(draft, now, rounds))) rounds = yield* settleRights(draft, now, {});
  if (state.spendings.size > 0) yield* closeAccounts(draft);
}
