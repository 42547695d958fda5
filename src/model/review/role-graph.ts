import type { Catalogue } from "../catalogue/catalogue.js";
import { PermissionSet } from "../catalogue/permission-set.js";
import { certain } from "../errors.js";
import type { State } from "../state/state.js";
import { each, type Work } from "../work.js";
import { orderByContainment, type Equals } from "./containment.js";

export type RoleEdgeKind = "DECLARED" | "REDUNDANT" | "IMPLIED";

export interface RoleEdge {
  readonly senior: string;
  readonly junior: string;
  readonly kind: RoleEdgeKind;
}

/** The hierarchy that roles declare, together with the one that their permissions make. Only the first gives anything. */
export class RoleGraph {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly roles: State["roles"],
    private readonly places: ReadonlyMap<string, Equals>,
    /** MinRole: what every role has. */
    readonly common: PermissionSet,
    /** MaxRole: what any role has. */
    readonly total: PermissionSet,
  ) {}

  effectiveOf(role: string): PermissionSet {
    return this.catalogue.permissionsOf(role);
  }

  /** What it has and its declared juniors lack. */
  directOf(role: string): PermissionSet {
    const { juniorsOf, permissionsOf } = this.catalogue;
    return permissionsOf(role).minus(PermissionSet.union(juniorsOf(role).map(permissionsOf)));
  }

  /** The roles that give the same, this one among them. None if it gives nothing. */
  equalsOf(role: string): readonly string[] {
    return this.places.get(role)?.roles ?? [];
  }

  /** Those that give less, with none between, and that it does not inherit from. */
  impliedJuniorsOf(role: string): string[] {
    const declared = this.catalogue.below(role);
    const nearest = this.places.get(role)?.below.flatMap(({ roles }) => roles) ?? [];
    return nearest.filter((junior) => !declared.has(junior)).sort();
  }

  /** Those of its juniors that it also has through another. */
  redundantJuniorsOf(role: string): string[] {
    const { catalogue } = this;
    const juniors = catalogue.juniorsOf(role);
    if (juniors.length < 2) return [];
    const further = catalogue.belowAny(juniors.flatMap((junior) => catalogue.juniorsOf(junior)));
    return juniors.filter((junior) => further.has(junior));
  }

  juniorsOf(role: string): string[] {
    return [...this.catalogue.juniorsOf(role), ...this.impliedJuniorsOf(role)].sort();
  }

  seniorsOf(role: string): string[] {
    const nearest = this.places.get(role)?.above.flatMap(({ roles }) => roles) ?? [];
    const implied = nearest.filter((senior) => !this.catalogue.below(senior).has(role));
    return [...this.roles.where("junior", role).map(({ id }) => id), ...implied].sort();
  }

  /** The edges that lead down from a role, by junior. */
  edgesFrom(senior: string): RoleEdge[] {
    const declared = new Set(this.catalogue.juniorsOf(senior));
    const redundant = new Set(this.redundantJuniorsOf(senior));
    return this.juniorsOf(senior).map((junior) => ({
      senior,
      junior,
      kind: redundant.has(junior) ? "REDUNDANT" : declared.has(junior) ? "DECLARED" : "IMPLIED",
    }));
  }

  /** A role, and those within so many edges above or below it, each with its distance. */
  *around(role: string, steps: number): Work<Map<string, number>> {
    if (!this.roles.has(role)) return new Map();
    const above = yield* distancesFrom(role, steps, (id) => this.seniorsOf(id));
    const below = yield* distancesFrom(role, steps, (id) => this.juniorsOf(id));
    return new Map([...above, ...below]);
  }
}

function* distancesFrom(start: string, most: number, next: (role: string) => string[]): Work<Map<string, number>> {
  const distances = new Map([[start, 0]]);
  for (const [role, distance] of distances) {
    if (distance >= most) break;
    for (const other of next(role)) if (!distances.has(other)) distances.set(other, distance + 1);
    yield;
  }
  return distances;
}

function* build(catalogue: Catalogue, roles: State["roles"]): Work<RoleGraph> {
  const ids = roles.ids();
  const places = yield* orderByContainment(catalogue, ids);
  let common: PermissionSet | undefined;
  let total = PermissionSet.EMPTY;
  yield* each(ids, (role) => {
    const permissions = catalogue.permissionsOf(role);
    common = common?.sharedWith(permissions) ?? permissions;
    total = total.plus(permissions);
  });
  return new RoleGraph(catalogue, roles, places, common ?? PermissionSet.EMPTY, total);
}

const graphs = new WeakMap<Catalogue, { readonly work: Work<RoleGraph>; graph?: RoleGraph }>();

/** Worked out once for each version of the catalogue. Readers who come meanwhile carry on the same work. */
export function* roleGraphOf({ catalogue, roles }: State): Work<RoleGraph> {
  const known = graphs.get(catalogue) ?? { work: build(catalogue, roles) };
  graphs.set(catalogue, known);
  while (!known.graph) {
    const step = known.work.next();
    if (step.done) known.graph = certain(step.value, "the role graph");
    else yield;
  }
  return known.graph;
}
