import { hasLapsed } from "../amending/amendment.js";
import { endOfRequest } from "../asking/fate.js";
import { isRequest } from "../asking/records.js";
import { exists, HOLDER_TABLES } from "../catalogue/names.js";
import { latestRuleOf } from "../delegating/bound-rule.js";
import { isNothing } from "../grants/carried.js";
import { endGrant } from "../grants/edits.js";
import { depthOf, extend, pathOf, type Path } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import type { Delegation, EndReason, Grant } from "../grants/records.js";
import { narrower, scopesOverlap } from "../grants/scope.js";
import { splice } from "../revoking/splice.js";
import type { Draft } from "../state/draft.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { firstFrom, intersect, isOver, replaceFuture, since } from "../time/periods.js";
import { withoutNewlyReached } from "./narrowing.js";
import { rebound, underRule } from "./rebinding.js";

/** The delegation cut down to what its source has now. Undefined if nothing of it is left. */
function supported(state: State, grant: Delegation, now: Instant): Path<Delegation> | undefined {
  const source = state.grants.get(grant.source);
  if (!source || !scopesOverlap(source.scope, grant.scope)) return undefined;
  const above = pathOf(state, source);
  const future = intersect(since(grant.periods, now), source.periods);
  if (future.length === 0 || !reachesUser(state, above, grant.delegator)) return undefined;
  const path = extend(state.catalogue, above, {
    ...grant,
    scope: narrower(source.scope, grant.scope),
    periods: replaceFuture(grant.periods, future, now),
    depth: depthOf(source) + 1,
  });
  return isNothing(path.carried) ? undefined : path;
}

/** What a live grant becomes, or why it ends. The first reason that fits is the one. Its source is already settled. */
function fateOf(draft: Draft, grant: Grant, now: Instant): Grant | EndReason {
  const { state } = draft;
  if (!exists(state, HOLDER_TABLES[grant.holder.kind], grant.holder.id)) return "HOLDER_REMOVED";
  if (isRequest(grant)) return endOfRequest(state, grant, now) ?? grant;
  if (isOver(grant.periods, now)) return "EXPIRED";
  if (grant.kind === "assignment") {
    const begun = firstFrom(grant.periods) <= now;
    return begun === grant.begun ? grant : { ...grant, begun };
  }
  const path = supported(state, grant, now);
  if (!path || hasLapsed(draft, grant)) return "SOURCE_LOST";
  const underOwnRule = underRule(state, path, state.delegationRules.get(grant.rule), now);
  const bound = typeof underOwnRule === "string" ? (rebound(draft, path, now) ?? underOwnRule) : underOwnRule;
  if (typeof bound === "string") return bound;
  return isNothing(bound.carried) ? "SOURCE_LOST" : withoutNewlyReached(draft, bound, now);
}

export function settleGrant(draft: Draft, grant: Grant, now: Instant): void {
  const fate = fateOf(draft, grant, now);
  if (typeof fate !== "string") {
    draft.put("grants", fate);
    return;
  }
  if (fate === "UNQUALIFIED" && grant.kind === "delegation" && latestRuleOf(draft, grant).onLapse === "LOCAL") {
    splice(draft, grant.id);
  }
  endGrant(draft, grant, fate, now);
}
