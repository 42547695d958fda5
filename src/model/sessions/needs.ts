import { reachOverTime } from "../constraints/claims.js";
import { constraintsBearingOn } from "../constraints/concerns.js";
import { separatedRolesOf } from "../constraints/counting.js";
import { isDelegated, isRelay, type Path } from "../grants/path.js";
import { pathsReaching } from "../grants/reach.js";
import type { Grant } from "../grants/records.js";
import type { Standing } from "../grants/standing.js";
import { byId } from "../ids.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { activeFor, activeRights, activeSeparations } from "./active.js";

/** The separations of which a user has too many roles to use them all without choosing. */
function crowdedSeparations(state: State, standing: Standing, now: Instant) {
  const separations = activeSeparations(state, standing.user.id);
  if (separations.length === 0) return [];
  const { catalogue } = state;
  // Time plays no part, so the answer changes only when the state does.
  const paths = [
    ...pathsReaching(state, standing),
    ...reachOverTime(state, standing, now).map(({ path }) => path),
  ].filter((path) => !isRelay(path));
  const actives = activeFor(state, standing.user.id);
  return separations.map(({ roles, max }) => {
    const rolesOf = (some: readonly Path[]) => some.flatMap((path) => separatedRolesOf(catalogue, roles, path));
    const active = actives.flatMap((each) =>
      separatedRolesOf(catalogue, roles, each.path, activeRights(catalogue, each)),
    );
    return {
      roles,
      forDelegations: new Set(rolesOf(paths)).size > max,
      // Offering someone a loan must not put a role of their own out of use.
      forAssignments: new Set([...rolesOf(paths.filter((path) => !isDelegated(path))), ...active]).size > max,
    };
  });
}

/** By its own terms, whatever else its holder has. */
export function alwaysNeedsActivation(path: Path): boolean {
  return path.root.activation === "REQUIRED" || (isDelegated(path) && path.grant.ticket !== null);
}

/** The live grants that reach someone for their own use, and give nothing until they are activated. */
export function grantsToActivate(state: State, standing: Standing, now: Instant): Grant[] {
  const needsActivation = activationNeeds(state, standing, now);
  const paths = pathsReaching(state, standing).filter((path) => !isRelay(path) && needsActivation(path));
  return paths.map(({ grant }) => grant).sort(byId);
}

/** Says which of a user's grants give nothing until they are activated. */
export function activationNeeds(state: State, standing: Standing, now: Instant): (path: Path) => boolean {
  // Most people have no part in any separation, and are spared the count.
  let crowded: ReturnType<typeof crowdedSeparations> | undefined;
  return (path) => {
    if (alwaysNeedsActivation(path)) return true;
    const countsFor = ({ roles }: { roles: readonly string[] }) =>
      separatedRolesOf(state.catalogue, roles, path).length > 0;
    const bearing = constraintsBearingOn(state, path);
    if (!bearing.some((each) => each.kind === "SEPARATE_ACTIVE_ROLES" && countsFor(each))) return false;
    crowded ??= crowdedSeparations(state, standing, now);
    return crowded.some((each) => (path.source ? each.forDelegations : each.forAssignments) && countsFor(each));
  };
}
