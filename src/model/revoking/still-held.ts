import { blockedSteps, blocksHeldBy, blocksOn, lossAlong } from "../blocks/loss.js";
import type { Block } from "../blocks/records.js";
import { groupsAround } from "../catalogue/groups.js";
import { rightsMeet, rightsWithout, type Rights } from "../grants/carried.js";
import { isRelay, pathOf, type Path } from "../grants/path.js";
import { pathsReaching } from "../grants/reach.js";
import type { Grant, Holder } from "../grants/records.js";
import { covers, narrower, scopesOverlap } from "../grants/scope.js";
import { grantsHeldBy, standingsOf } from "../grants/standing.js";
import type { State } from "../state/state.js";

/** The grants of a holder, with the blocks on it. A group has those of the groups that it is in. */
function grantsAndBlocks(state: State, holder: Holder): { paths: Path[]; blocks: Block[] }[] {
  if (holder.kind === "USER") {
    return standingsOf(state, [holder.id]).map((standing) => ({
      paths: pathsReaching(state, standing),
      blocks: blocksOn(state, standing),
    }));
  }
  const holders =
    holder.kind === "GROUP" ? Array.from(groupsAround(state, [holder.id]), (id) => ({ ...holder, id })) : [holder];
  const paths = holders.flatMap((each) => grantsHeldBy(state, each)).map((grant) => pathOf(state, grant));
  return [{ paths, blocks: holders.flatMap((each) => blocksHeldBy(state, each)) }];
}

/** The grants through which holders keep any of what was taken from them in a scope. */
export function stillHeldVia(state: State, holders: readonly Holder[], taken: Rights, scope: string | null): Grant[] {
  const keeping = holders
    .flatMap((holder) => grantsAndBlocks(state, holder))
    .flatMap(({ paths, blocks }) =>
      paths.filter((path) => {
        const { grant, carried } = path;
        if (grant.state !== "ACTIVE" || isRelay(path) || !scopesOverlap(grant.scope, scope)) return false;
        const everywhereShared = (block: Block) => covers(block.scope, narrower(grant.scope, scope));
        return rightsMeet(
          rightsWithout(carried, lossAlong(state.catalogue, blockedSteps(state, path, blocks), everywhereShared)),
          taken,
        );
      }),
    );
  return [...new Set(keeping.map(({ grant }) => grant))];
}
