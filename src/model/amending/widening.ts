import { comesOnFewerConditions } from "../administration/no-gain.js";
import { blocksOnUser } from "../blocks/loss.js";
import type { Catalogue } from "../catalogue/catalogue.js";
import { itemsOutside, rightsWithin, type Content } from "../grants/carried.js";
import { childrenOf, extend, pathOf, type Path } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import { requirementsOf } from "../grants/requirements.js";
import { sortedIds } from "../ids.js";
import type { State } from "../state/state.js";
import { itemsWithout } from "./terms.js";

/** A child as it must be to carry, under a wider source, just what it does now. Undefined if it cannot be said. */
function heldBack(catalogue: Catalogue, child: Path<Delegation>, wider: Path): Delegation | undefined {
  const { grant, carried } = child;
  const trimmed = { ...grant, ...itemsWithout(grant, itemsOutside(catalogue, grant, carried)) };
  const excepting = (each: Delegation): Delegation => {
    const gained = extend(catalogue, wider, each).carried.permissions.minus(carried.permissions);
    return { ...each, except: sortedIds([...each.except, ...catalogue.permissions.idsOf(gained)]) };
  };
  return [grant, excepting(trimmed), excepting(grant)].find((each) => {
    const then = extend(catalogue, wider, each);
    return (
      rightsWithin(then.carried, carried) &&
      rightsWithin(carried, then.carried) &&
      then.carried.listed.within(carried.listed) &&
      !comesOnFewerConditions(child, then)
    );
  });
}

/**
 * The records that give a delegation more content, while nobody loses it and nothing below it gains. Undefined if there
 * are none, so that the addition must be a delegation of its own.
 */
export function widening(state: State, grant: Delegation, content: Content): Delegation[] | undefined {
  const { catalogue } = state;
  const path = pathOf(state, grant);
  const wider = extend(catalogue, path.source, { ...grant, ...content });
  const asksMore = requirementsOf(state, wider).length > requirementsOf(state, path).length;
  if (grant.holder.kind !== "USER" && asksMore) return undefined;
  const records = [wider.grant];
  for (const child of childrenOf(state, grant.id)) {
    // A block takes what is held only through the item that it names, so more content could take it off the child.
    if (blocksOnUser(state, child.delegator).some(({ propagation }) => propagation === "GLOBAL")) return undefined;
    const record = heldBack(catalogue, pathOf(state, child), wider);
    if (!record) return undefined;
    records.push(record);
  }
  return records;
}
