import { blocksOnUser, lossFrom } from "../blocks/loss.js";
import { latestRuleOf } from "../delegating/bound-rule.js";
import { rightsMeet } from "../grants/carried.js";
import { amend, excludeFromTree } from "../grants/edits.js";
import { childrenOf, pathOf } from "../grants/path.js";
import type { Delegation, KeptLink } from "../grants/records.js";
import { scopesOverlap } from "../grants/scope.js";
import { sortedIds } from "../ids.js";
import { purposeLimitsOf } from "../purposes/narrowing.js";
import type { Draft } from "../state/draft.js";
import type { State } from "../state/state.js";
import { drawingOn } from "../usage/allowances.js";
import { isNeverSpliced } from "./splice-bans.js";

/** Moving it up would free it from what stops its delegator. */
function mustStay(state: State, child: Delegation): boolean {
  const delegator = state.users.get(child.delegator);
  if (!delegator || delegator.disabled) return true;
  const { source, carried } = pathOf(state, child);
  const blocks = blocksOnUser(state, delegator.id).filter(
    ({ propagation, scope }) => propagation === "GLOBAL" && scopesOverlap(scope, child.scope),
  );
  const loss = lossFrom(state.catalogue, source, blocks);
  const onNewConditions = loss.narrowed.some((left) =>
    carried.permissions
      .sharedWith(source.carried.unconditional)
      .meets(left.carried.permissions.minus(left.carried.unconditional)),
  );
  return rightsMeet(loss, carried) || onNewConditions;
}

/**
 * Moves the children of a delegation up to its source and its delegator; with `madeBy`, only those of these users.
 * Each keeps the limits that the link put on it, so nobody gains.
 */
export function splice(draft: Draft, id: string, madeBy?: readonly string[]): void {
  const { state } = draft;
  const link = state.grants.get(id);
  if (link?.kind !== "delegation" || isNeverSpliced(draft, link)) return;
  const { roles, abilities, permissions, except, recurrence, when, onwardTo, maker, proxy } = link;
  const ruleWhen = latestRuleOf(draft, link).when;
  const limits: KeptLink = {
    roles,
    abilities,
    permissions,
    except,
    recurrence,
    when,
    onwardTo,
    maker,
    proxy,
    ruleWhen,
    ...purposeLimitsOf(link),
    ...drawingOn(link),
  };

  const moving = childrenOf(state, id).filter(
    (child) => (madeBy?.includes(child.delegator) ?? true) && !isNeverSpliced(draft, child) && !mustStay(state, child),
  );
  for (const child of moving) {
    const losesMode = child.mode === "TRANSFER" && link.mode !== "TRANSFER";
    amend(draft, child, () => ({
      source: link.source,
      delegator: link.delegator,
      depth: link.depth,
      kept: [...link.kept, limits, ...child.kept],
      formerUpstream: sortedIds([...link.formerUpstream, ...child.formerUpstream, child.delegator]),
      ...(losesMode ? { mode: "GRANT", wasTransfer: true } : {}),
    }));
    excludeFromTree(draft, child, child.delegator);
  }
}
