import { blockedSteps, blocksHeldBy, blocksOn, lossAlong } from "../blocks/loss.js";
import type { Block } from "../blocks/records.js";
import type { Catalogue } from "../catalogue/catalogue.js";
import { groupsAround } from "../catalogue/groups.js";
import { PermissionSet } from "../catalogue/permission-set.js";
import type { Items } from "../catalogue/records.js";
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

/** What a revocation of a part is after, even if the delegation goes on giving some of it in another way. */
export function meantBy(catalogue: Catalogue, { carried }: Path, only: Items): Rights {
  const permissions = PermissionSet.union([catalogue.namedIn(only), ...only.roles.map(catalogue.permissionsOf)]);
  return { roles: new Set(only.roles), permissions: permissions.sharedWith(carried.permissions) };
}

/** The grants through which holders keep any of what was taken from them in a scope. */
export function stillHeldVia(
  state: State,
  holders: readonly Holder[],
  taken: readonly Rights[],
  scope: string | null,
): Grant[] {
  const keeping = holders
    .flatMap((holder) => grantsAndBlocks(state, holder))
    .flatMap(({ paths, blocks }) =>
      paths.filter((path) => {
        const { grant, carried } = path;
        if (grant.state !== "ACTIVE" || isRelay(path) || !scopesOverlap(grant.scope, scope)) return false;
        const everywhereShared = (block: Block) => covers(block.scope, narrower(grant.scope, scope));
        const left = rightsWithout(
          carried,
          lossAlong(state.catalogue, blockedSteps(state, path, blocks), everywhereShared),
        );
        return taken.some((rights) => rightsMeet(left, rights));
      }),
    );
  return [...new Set(keeping.map(({ grant }) => grant))];
}
