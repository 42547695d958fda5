// This folder is a second model, written for plainness and not for speed. It takes only types from src/.
import type { Delegation, Grant, Link, Period, Records } from "../../../src/model/index.js";
import { closure, remembered } from "./sets.js";

export type Stored = { [Table in Exclude<keyof Records, "receipts">]: Records[Table][] };

/** A tenant's live records at one instant. */
export interface World extends Stored {
  now: number;
  /** They count for nothing, so they are kept out of `grants`. */
  requests: Delegation[];
}

export const find = <R extends { id: string }>(records: R[], id: string) => records.find((each) => each.id === id);
export const idsOf = (records: readonly { id: string }[]) => records.map(({ id }) => id);
export const delegations = (world: World) => world.grants.filter((grant) => grant.kind === "delegation");
export const assignments = (world: World) => world.grants.filter((grant) => grant.kind === "assignment");

/** As an expression sees them. */
export const person = (world: World, id: string) => ({ id, attrs: find(world.users, id)?.attrs ?? {} });

export const groupsOf = remembered((world: World, user: string) =>
  closure(find(world.users, user)?.memberOf ?? [], (group) => find(world.groups, group)?.memberOf ?? []),
);

export const covers = (outer: string | null, inner: string | null) =>
  outer === null || (inner !== null && `${inner}/`.startsWith(`${outer}/`));
export const overlap = (a: string | null, b: string | null) => covers(a, b) || covers(b, a);

export const firstFrom = ({ periods }: Grant) => periods[0].from;
export const lastUntil = ({ periods }: Grant) => periods.at(-1)!.until ?? Infinity;
export const inPeriods = (periods: readonly Period[], instant: number) =>
  periods.some(({ from, until }) => from <= instant && instant < (until ?? Infinity));

/** Now, and each later instant at which one of the grants starts or stops. */
export function turningPoints(grants: readonly Grant[], now: number) {
  const edges = grants.flatMap(({ periods }) => periods.flatMap(({ from, until }) => [from, until ?? now]));
  return [...new Set([now, ...edges.filter((edge) => edge > now)])].sort((a, b) => a - b);
}

export const pathOf = remembered((world: World, grant: Grant): Grant[] =>
  grant.kind === "assignment" ? [grant] : [...pathOf(world, find(world.grants, grant.source)!), grant],
);
export const rootOf = (world: World, grant: Grant) => pathOf(world, grant)[0] as Grant & { kind: "assignment" };
export const stepsOf = (world: World, grant: Grant) => pathOf(world, grant).slice(1) as Delegation[];

/** Every link from the root down, those that were spliced out too. */
export const linksOf = remembered((world: World, grant: Grant): Link[] =>
  stepsOf(world, grant).flatMap((step) => [...step.kept, step]),
);
export const upstreamOf = remembered((world: World, grant: Grant) =>
  stepsOf(world, grant).map(({ delegator }) => delegator),
);
export const proxiesOf = (world: World, grant: Grant) => linksOf(world, grant).flatMap(({ proxy }) => proxy ?? []);

export const namedBy = (grant: Grant) =>
  grant.kind === "assignment" ? { roles: [grant.role], abilities: [], permissions: [] } : grant;
