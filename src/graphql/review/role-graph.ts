import { Args, ArgsType, Ctx, ID, Int, ObjectType, Query, Resolver } from "type-graphql";
import { byId, flatMapped, LocumError, roleGraphOf, rolesOver, sorted } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { PermissionConnection, permissionPage, Role, type Permission } from "../catalogue/roles.js";
import type { Context } from "../request/context.js";
import type { View } from "../request/view.js";
import { Always, describedEnum, Maybe, type Fields } from "../schema/decorators.js";
import { PageInfo, pageOf, SearchArgs, type Page } from "../schema/paging.js";

const RoleEdgeKind = describedEnum<Model.RoleEdge["kind"]>("RoleEdgeKind", "Why one role is drawn above another.", {
  DECLARED: "The senior lists it among its juniors.",
  REDUNDANT: "The senior lists it, and also has it through another junior.",
  IMPLIED:
    "The senior has all its permissions, with no role between, and does not inherit from it. This gives nothing.",
});

/** A page of roles asks this a thousand times over, so it waits for a slice like any long work. */
function inTurn<Result>(view: View, compute: () => Result): Promise<Result> {
  function* work(): Model.Work<Result> {
    yield;
    return compute();
  }
  return view.inTurns(work());
}

async function pageOfSet(set: () => Model.PermissionSet, page: SearchArgs, view: View): Promise<Page<Permission>> {
  const index = view.snapshot.state.catalogue.permissions;
  return permissionPage(
    await inTurn(view, () =>
      set()
        .bits()
        .map((bit) => index.at(bit)),
    ),
    page,
    view,
  );
}

@ObjectType({ description: "An edge of the role graph." })
class RoleEdge {
  @Always(() => ID, "The role above.") senior!: string;
  @Always(() => ID, "The role below.") junior!: string;
  @Always(() => RoleEdgeKind, "Why it is there.") kind!: Model.RoleEdge["kind"];
}

@ObjectType({ description: "The bottom or the top of the role graph. Neither is a role that anyone holds." })
class RoleBound {
  constructor(
    private readonly set: Model.PermissionSet,
    private readonly view: View,
  ) {}

  @Always(() => Int, "How many permissions it has.")
  permissionCount(): number {
    return this.set.size;
  }

  @Always(() => PermissionConnection, "Its permissions.")
  permissions(@Args(() => SearchArgs) page: SearchArgs): Promise<Page<Permission>> {
    return pageOfSet(() => this.set, page, this.view);
  }
}

@ObjectType({ description: "A role, as it stands in the role graph." })
class RoleNode {
  @Always(() => Role, "The role.") readonly role: Role;

  constructor(
    id: string,
    private readonly graph: Model.RoleGraph,
    private readonly view: View,
  ) {
    this.role = new Role(id, view);
  }

  @Always(() => PermissionConnection, "The permissions that it has and the juniors that it lists do not.")
  direct(@Args(() => SearchArgs) page: SearchArgs): Promise<Page<Permission>> {
    return pageOfSet(() => this.graph.directOf(this.role.id), page, this.view);
  }

  @Always(() => PermissionConnection, "All the permissions that it has, conditional and implied ones too.")
  effective(@Args(() => SearchArgs) page: SearchArgs): Promise<Page<Permission>> {
    return pageOfSet(() => this.graph.effectiveOf(this.role.id), page, this.view);
  }

  @Always(() => Int, "The length of `direct`.")
  directCount(): Promise<number> {
    return inTurn(this.view, () => this.graph.directOf(this.role.id).size);
  }

  @Always(() => Int, "The length of `effective`.")
  effectiveCount(): Promise<number> {
    return inTurn(this.view, () => this.graph.effectiveOf(this.role.id).size);
  }

  @Always(() => Int, "How many edges lead down from it in the whole graph. With none, it stands on `minRole`.")
  juniorCount(): Promise<number> {
    return inTurn(this.view, () => this.graph.juniorsOf(this.role.id).length);
  }

  @Always(() => Int, "How many edges lead up from it in the whole graph. With none, it hangs from `maxRole`.")
  seniorCount(): Promise<number> {
    return inTurn(this.view, () => this.graph.seniorsOf(this.role.id).length);
  }

  @Always(() => [ID], "The admin rules that are over it. It needs locum:read.")
  domains(): Promise<string[]> {
    this.view.access.toPolicy("Reading administrative domains");
    const { adminRules, catalogue } = this.view.snapshot.state;
    const ifOver = ({ id, over }: Model.AdminRule) => (rolesOver(catalogue, over).has(this.role.id) ? [id] : []);
    return this.view.inTurns(flatMapped(adminRules.all(), ifOver));
  }
}

@ObjectType({ description: "One page of the roles, with the edges between them." })
class RoleGraph {
  @Always(() => [RoleNode], "The roles on this page.") readonly nodes: RoleNode[];
  @Always(() => PageInfo, "How to go on from here.") readonly pageInfo: Page<RoleNode>["pageInfo"];
  @Always(() => RoleBound, "What every role of the tenant has.") readonly minRole: RoleBound;
  @Always(() => RoleBound, "What any role of the tenant has.") readonly maxRole: RoleBound;

  constructor(
    private readonly page: Page<RoleNode>,
    private readonly graph: Model.RoleGraph,
    private readonly view: View,
  ) {
    this.nodes = page.nodes;
    this.pageInfo = page.pageInfo;
    this.minRole = new RoleBound(graph.common, view);
    this.maxRole = new RoleBound(graph.total, view);
  }

  @Always(() => Int, "How many roles there are on all the pages.")
  totalCount(): number | Promise<number> {
    return this.page.totalCount;
  }

  @Always(() => [RoleEdge], "The edges that have both ends on this page, in the order of their seniors.")
  edges(): Promise<Fields<RoleEdge>[]> {
    const drawn = new Set(this.nodes.map(({ role }) => role.id));
    const within = (senior: string) => this.graph.edgesFrom(senior).filter(({ junior }) => drawn.has(junior));
    return this.view.inTurns(flatMapped(drawn, within));
  }
}

@ArgsType()
class RoleGraphArgs extends SearchArgs {
  @Maybe(() => ID, "Keeps this role and those within `steps` edges above or below it, and puts the nearest first.")
  around?: string | null;

  @Maybe(() => Int, "How far `around` reaches.", 1)
  steps?: number | null;

  @Maybe(() => ID, "Keeps the roles that this admin rule is over. It needs locum:read.")
  domain?: string | null;
}

/** The roles that are asked for, each under an id that sorts as they are to be listed. */
function* chosen(graph: Model.RoleGraph, { around, steps, domain }: RoleGraphArgs, { snapshot }: View) {
  const { adminRules, catalogue, roles } = snapshot.state;
  const over = typeof domain === "string" ? (adminRules.get(domain.normalize("NFC"))?.over ?? { roles: [] }) : null;
  const within = over && rolesOver(catalogue, over);
  const distances = typeof around === "string" ? yield* graph.around(around.normalize("NFC"), steps ?? 1) : null;
  const entries = yield* flatMapped(distances?.keys() ?? roles.ids(), (role) =>
    within?.has(role) === false ? [] : [{ id: String(distances?.get(role) ?? 0).padStart(10, "0") + role, role }],
  );
  return yield* sorted(entries, byId);
}

@Resolver()
export class RoleGraphQueries {
  @Query(() => RoleGraph, {
    description: "The roles as a graph: the hierarchy that they declare, and the one that their permissions make.",
  })
  async roleGraph(@Args(() => RoleGraphArgs) args: RoleGraphArgs, @Ctx() { view }: Context): Promise<RoleGraph> {
    if (typeof args.domain === "string") view.access.toPolicy("Reading administrative domains");
    if ((args.steps ?? 1) < 0) throw new LocumError("INVALID", "`steps` must be 0 or more.");
    const { snapshot } = view;
    const graph = await view.inTurns(roleGraphOf(snapshot.state));
    const page = await pageOf(
      "roleGraph",
      await view.inTurns(chosen(graph, args, view)),
      args,
      view,
      ({ role }) => new RoleNode(role, graph, view),
      ({ role }) => [role, snapshot.role(role)?.name ?? null],
    );
    return new RoleGraph(page, graph, view);
  }
}
