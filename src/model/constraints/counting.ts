import type { Catalogue } from "../catalogue/catalogue.js";
import { PermissionSet } from "../catalogue/permission-set.js";
import type { Rights } from "../grants/carried.js";
import { isDelegated, type Path } from "../grants/path.js";
import type { Grant } from "../grants/records.js";
import type { Claim } from "./claims.js";

/* When a grant counts as a role. Lending a role's parts one by one must not escape a constraint on it. */

export function namedRoles(grant: Grant): readonly string[] {
  return grant.kind === "assignment" ? [grant.role] : grant.roles;
}

function isOutOf(catalogue: Catalogue, path: Path, role: string): boolean {
  return isDelegated(path) && catalogue.below(path.root.role).has(role);
}

/** The roles of a separation that a grant, or a part of it, counts as: one permission that marks a role is enough. */
export function separatedRolesOf(
  catalogue: Catalogue,
  separated: readonly string[],
  path: Path,
  rights: Rights = path.carried,
): string[] {
  return separated.filter((role) => {
    if (rights.roles.has(role)) return true;
    if (!isOutOf(catalogue, path, role)) return false;
    const others = separated.filter((other) => other !== role).map(catalogue.permissionsOf);
    return rights.permissions.meets(catalogue.permissionsOf(role).minus(PermissionSet.union(others)));
  });
}

/** Whether a delegation carries some of what makes a role, and is not simply a loan of a senior. */
export function isPieceOf(catalogue: Catalogue, role: string, path: Path): boolean {
  if (!isOutOf(catalogue, path, role) || !path.carried.permissions.meets(catalogue.essenceOf(role))) return false;
  return !namedRoles(path.grant).some((named) => named !== role && catalogue.below(named).has(role));
}

export function makeUp(catalogue: Catalogue, role: string, parts: readonly Rights[]): boolean {
  const essence = catalogue.essenceOf(role);
  return !essence.isEmpty && essence.within(PermissionSet.union(parts.map(({ permissions }) => permissions)));
}

export type HasWhole = (path: Path, role: string) => boolean;

export const carriesRole: HasWhole = ({ carried }, role) => carried.roles.has(role);
export const namesRole: HasWhole = (path, role) => carriesRole(path, role) && namedRoles(path.grant).includes(role);

/** Whether a claim could have a part in someone's holding a role. */
export function bearsOn(catalogue: Catalogue, role: string, hasWhole: HasWhole, { path }: Claim): boolean {
  return hasWhole(path, role) || isPieceOf(catalogue, role, path);
}

/** Of one person's claims, those by which they hold a role. */
export function holdingRole(catalogue: Catalogue, role: string, hasWhole: HasWhole, claims: readonly Claim[]): Claim[] {
  const pieces = claims.filter(({ path }) => isPieceOf(catalogue, role, path));
  const complete = makeUp(
    catalogue,
    role,
    pieces.map(({ path }) => path.carried),
  );
  return claims.filter((claim) => hasWhole(claim.path, role) || (complete && pieces.includes(claim)));
}
