import type { Constraint, Delegation, Grant } from "../../../src/model/index.js";
import { activeFor, separatedRoles, whole } from "./activation.js";
import { atOrBelow, carriedBy, permissionsOf, undelegable, withImplied } from "./content.js";
import { transfersOutOf } from "./decision.js";
import { forecast } from "./future.js";
import { INVARIANTS } from "./language.js";
import { grantsReaching } from "./reach.js";
import { isSubset, meets, union, within, without } from "./sets.js";
import { covers, find, idsOf, inPeriods, namedBy, person, rootOf, turningPoints, type World } from "./world.js";

/** One instant in one scope. */
interface Point {
  world: World;
  everyone: string[];
  isHere(grant: Grant): boolean;
  of(user: string): Grant[];
}

const modeOf = (grant: Grant) => (grant.kind === "delegation" ? grant.mode : "GRANT");

/** Those of one person's grants that are pieces of a role, if together they make all of it. */
function piecesOf(world: World, grants: Grant[], role: string) {
  const ofJuniors = union(find(world.roles, role)!.juniors.map((junior) => permissionsOf(world, junior)));
  const own = without(without(permissionsOf(world, role), ofJuniors), undelegable(world));
  const pieces = grants.filter(
    (grant) =>
      grant.kind === "delegation" &&
      carriedBy(world, rootOf(world, grant)).roles.has(role) &&
      !grant.roles.some((named) => named !== role && atOrBelow(world, named).has(role)) &&
      meets(own, carriedBy(world, grant).permissions),
  );
  return isSubset(own, union(pieces.map((grant) => carriedBy(world, grant).permissions))) ? pieces : [];
}

const holds = (world: World, grants: Grant[], role: string) =>
  grants.some((grant) => carriedBy(world, grant).roles.has(role)) || piecesOf(world, grants, role).length > 0;

const namedRoles = (world: World, grant: Grant) => within(namedBy(grant).roles, carriedBy(world, grant).roles);
const holdsByName = (world: World, grants: Grant[], role: string) =>
  grants.some((grant) => namedRoles(world, grant).has(role)) || piecesOf(world, grants, role).length > 0;

const permissionsHeld = ({ world, of }: Point, user: string) =>
  union(of(user).map((grant) => carriedBy(world, grant).permissions));

function isHolder({ world, of, isHere }: Point, user: string, { role, acrossScopes }: Constraint<"MAX_HOLDERS">) {
  const isOut = (grant: Grant) => {
    const counts = (transfer: Delegation) =>
      transfer.state === "ACTIVE" &&
      [transfer, ...transfer.kept].every(({ recurrence }) => recurrence === null) &&
      isHere(transfer) &&
      (!acrossScopes || transfer.scope === grant.scope);
    return holds(world, transfersOutOf(world, user, grant).filter(counts), role);
  };
  const offered = (grant: Grant) => grant.state === "PENDING" && modeOf(grant) !== "GRANT";
  return holdsByName(
    world,
    of(user).filter((grant) => !offered(grant) && !isOut(grant)),
    role,
  );
}

const tooMany = (ids: string[], max: number) => (ids.length > max ? ids : []);

/** For each kind, who breaks it at a point. */
const OFFENDERS: { [Kind in Constraint["kind"]]: (point: Point, constraint: Constraint<Kind>) => string[] } = {
  // It is about uses, which the ledger of claims/uses.ts counts.
  SEPARATE_ON_RESOURCE: () => [],
  SEPARATE_ROLES: ({ world, everyone, of }, { roles, max }) =>
    everyone.filter(
      (user) => union(of(user).map((each) => separatedRoles(world, whole(world, each), roles))).size > max,
    ),
  SEPARATE_PERMISSIONS: (point, { permissions, max }) => [
    ...point.everyone.filter((user) => within(permissions, permissionsHeld(point, user)).size > max),
    ...idsOf(point.world.roles).filter((role) => within(permissions, permissionsOf(point.world, role)).size > max),
  ],
  SEPARATE_USERS: ({ world, of }, { users, roles, max }) =>
    roles.flatMap((role) =>
      tooMany(
        users.filter((user) => holds(world, of(user), role)),
        max,
      ),
    ),
  MAX_HOLDERS: (point, constraint) =>
    tooMany(
      point.everyone.filter((user) => isHolder(point, user, constraint)),
      constraint.max ?? Infinity,
    ),
  MAX_ROLES: ({ world, everyone, of }, { users, max }) =>
    (users ?? everyone).filter((user) => union(of(user).map((grant) => namedRoles(world, grant))).size > max),
  MAX_PERMISSIONS: (point, { users, permissions }) =>
    users.filter((user) => !isSubset(permissionsHeld(point, user), withImplied(point.world, permissions))),
  REQUIRES_ROLE: ({ world, everyone, of }, { role, requires }) =>
    everyone.filter(
      (user) =>
        holds(world, of(user), role) &&
        !holds(
          world,
          of(user).filter(({ kind }) => kind === "assignment"),
          requires,
        ),
    ),
  REQUIRES_PERMISSION: ({ world }, { permission, requires }) =>
    idsOf(world.roles).filter(
      (role) => permissionsOf(world, role).has(permission) && !permissionsOf(world, role).has(requires),
    ),
  EXPRESSION: ({ world, everyone, of }, { role, holds: expression }) =>
    everyone.filter((user) =>
      [of(user), of(user).filter(({ kind }) => kind === "assignment")].some((grants) => {
        const [roles, permissions] = ["roles", "permissions"].map((part) =>
          union(grants.map((grant) => carriedBy(world, grant)[part])),
        );
        return holds(world, grants, role) && !INVARIANTS[expression]({ ...person(world, user), roles, permissions });
      }),
    ),
  SEPARATE_ACTIVE_ROLES: ({ world, everyone, isHere }, { roles, max }) =>
    everyone.filter((user) => {
      const active = activeFor(world, user).filter(({ grant }) => isHere(grant));
      return union(active.map((held) => separatedRoles(world, held, roles))).size > max;
    }),
};

function pointAt(
  world: World,
  instant: number,
  scope: string | null | undefined,
  exempt: readonly string[] = [],
): Point {
  const isHere = (grant: Grant) =>
    inPeriods(grant.periods, instant) && (scope === undefined || covers(grant.scope, scope));
  const of = (user: string) =>
    grantsReaching(world, user).filter((grant) => !exempt.includes(user) && modeOf(grant) !== "RELAY" && isHere(grant));
  return { world, everyone: idsOf(world.users).filter((user) => !exempt.includes(user)), isHere, of };
}

/** Tries every constraint at every instant from now on, in every scope. */
export function* breaches(world: World) {
  const scopes = [...new Set([null, ...world.grants.map(({ scope }) => scope)])];
  for (const constraint of world.constraints) {
    const timeless = constraint.kind === "SEPARATE_ACTIVE_ROLES" || constraint.kind === "REQUIRES_PERMISSION";
    for (const instant of timeless ? [world.now] : turningPoints(world.grants, world.now)) {
      const then = forecast(world).findLast(({ now }) => now <= instant)!;
      for (const scope of constraint.acrossScopes ? [undefined] : scopes) {
        const offenders = OFFENDERS[constraint.kind](
          pointAt(then, instant, scope, constraint.exempt),
          constraint as never,
        );
        if (offenders.length === 0) continue;
        const where = `at ${new Date(instant).toISOString()} in ${scope ?? "any scope"}`;
        yield `${constraint.kind} ${constraint.id} is broken by ${offenders.join(", ")} ${where}`;
      }
    }
  }
}
