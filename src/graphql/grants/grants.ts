import { Args, createUnionType, ID, Int, InterfaceType, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Ability, Permission, Role } from "../catalogue/roles.js";
import { Group, User } from "../catalogue/users.js";
import { pageSize } from "../request/limits.js";
import type { View } from "../request/view.js";
import { Always, Maybe } from "../schema/decorators.js";
import { EndReason, GrantState, Mode } from "../schema/enums.js";
import { connectionOf, cursorsOf, PageArgs, pageOf, positionOf, type Page } from "../schema/paging.js";
import { DateTime } from "../schema/scalars.js";

export const Holder = createUnionType({
  name: "Holder",
  description: "Whom a grant or block is for. One that has been removed since keeps its id.",
  types: () => [User, Group, Role] as const,
});

export function holderOf({ kind, id }: Model.Holder, view: View): User | Group | Role {
  return kind === "USER" ? new User(id, view) : kind === "GROUP" ? new Group(id, view) : new Role(id, view);
}

@ObjectType({ description: "A stretch of time." })
class Period {
  @Always(() => DateTime, "Its first instant.") from!: number;
  @Maybe(() => DateTime, "The first instant after it. Null if it has no end.") until!: number | null;
}

/** Making one shows the grant and its path, so whoever makes one has seen to it that the caller may read it. */
@InterfaceType({ description: "A right that someone holds: an assignment, or a delegation that descends from one." })
export abstract class Grant<R extends Model.Grant = Model.Grant> {
  @Always(() => ID, "Never used for another grant, even after this one has ended.") readonly id: string;
  @Always(() => GrantState, "How far along it is.") readonly state: Model.GrantState;
  @Maybe(() => EndReason, "Why it ended. Null while it is live.") readonly endReason: Model.EndReason | null;
  @Maybe(() => String, "The path of the resources that it covers. Null: all.") readonly scope: string | null;
  @Always(() => [Period], "When it is valid, earliest first.") readonly periods: readonly Model.Period[];
  @Maybe(() => String, "A CEL expression that must be true at each check.") readonly when: string | null;
  @Always(() => DateTime, "When it was made.") readonly createdAt: number;

  constructor(
    protected readonly record: R,
    protected readonly view: View,
  ) {
    this.id = record.id;
    this.state = record.state;
    this.endReason = record.endReason;
    this.scope = record.scope;
    this.periods = record.periods;
    this.when = record.when;
    this.createdAt = record.createdAt;
  }

  @Always(() => Holder, "Whom it was given to.")
  holder(): User | Group | Role {
    return holderOf(this.record.holder, this.view);
  }

  @Always(() => [Grant], "The assignment at the top, each delegation on the way down, and last this grant.")
  async path(): Promise<Grant[]> {
    return grantsOf(await this.view.load.path.load(this.id), this.view);
  }

  @Always(() => Int, "How many delegations its path has, so 0 for an assignment.")
  depth(): Promise<number> {
    return this.view.load.depth.load(this.id);
  }

  @Always(() => Int, "How many live delegations have it as their source.")
  width(): Promise<number> {
    return this.view.load.width.load(this.id);
  }

  @Always(() => Int, "How many steps down its furthest live delegation is.")
  height(): Promise<number> {
    return this.view.load.height.load(this.id);
  }

  @Always(
    () => GrantConnection,
    "The live delegations that rest on it, by depth and then by id. FORBIDDEN unless the caller may read them all.",
  )
  async cascade(@Args(() => PageArgs) page: PageArgs): Promise<Page<Grant>> {
    const { view } = this;
    const request = { id: this.id, first: pageSize(page.first, view.limits), after: positionOf("cascade", page.after) };
    view.access.toCascade(view.snapshot, this.record);
    const { grants, totalCount, hasNextPage } = await view.load.cascade.load(request);
    // The graph may be ahead of the snapshot that was just tested.
    await Promise.all(grants.filter(({ id }) => !view.snapshot.grant(id)).map((grant) => view.admit(grant)));
    const hasPreviousPage = request.after !== null && totalCount > grants.length;
    return {
      nodes: grantsOf(grants, view),
      totalCount,
      pageInfo: { hasNextPage, hasPreviousPage, ...cursorsOf("cascade", grants) },
    };
  }
}

@ObjectType({ implements: Grant, description: "A role that an administrator gave to a user or group." })
class Assignment extends Grant<Model.Assignment> {
  @Always(() => Role, "The role that it gives.")
  role(): Role {
    return new Role(this.record.role, this.view);
  }

  @Always(() => Boolean, "Whether it counts towards prerequisites.")
  mobile(): boolean {
    return this.record.mobile;
  }
}

@ObjectType({ implements: Grant, description: "All or part of another grant, passed on by someone whom that reaches." })
class Delegation extends Grant<Model.Delegation> {
  @Always(() => Grant, "The grant that it rests on.")
  async source(): Promise<Grant | undefined> {
    const source = await this.view.grant(this.record.source);
    return source && grantOf(source, this.view);
  }

  @Always(() => User, "Whose right is passed on.")
  delegator(): User {
    return new User(this.record.delegator, this.view);
  }

  @Maybe(() => User, "Who asked for it, which may have been on the delegator's behalf. Null if the operator did.")
  createdBy(): User | null {
    return this.record.createdBy === null ? null : new User(this.record.createdBy, this.view);
  }

  @Always(() => [Role], "The roles that it names.")
  roles(): Role[] {
    return this.record.roles.map((id) => new Role(id, this.view));
  }

  @Always(() => [Ability], "The abilities that it names.")
  abilities(): Ability[] {
    return this.record.abilities.map((id) => new Ability(id, this.view));
  }

  @Always(() => [Permission], "The permissions that it names, apart from those in its roles and abilities.")
  permissions(): Permission[] {
    return this.record.permissions.map((id) => new Permission(id, this.view));
  }

  @Always(() => Mode, "What it leaves to the delegator and gives the holder.")
  mode(): Model.Mode {
    return this.record.mode;
  }

  @Maybe(() => Int, "How many more times it may be passed on. Null: any number.")
  furtherSteps(): number | null {
    return this.record.furtherSteps;
  }

  @Maybe(() => String, "Why it was made, in its maker's words.")
  reason(): string | null {
    return this.record.reason;
  }
}

export const GrantConnection = connectionOf("GrantConnection", "grants", () => Grant);

export function grantOf(record: Model.Grant, view: View): Grant {
  return record.kind === "assignment" ? new Assignment(record, view) : new Delegation(record, view);
}

/** Live or ended. Null if there never was one of that id and kind; throws if it does not concern the caller. */
export async function readGrant(id: string, view: View, kind?: Model.Grant["kind"]): Promise<Grant | null> {
  const found = id.isWellFormed() ? await view.grant(id.normalize("NFC")) : undefined;
  if (!found) return null;
  await view.admit(found);
  return (kind ?? found.kind) === found.kind ? grantOf(found, view) : null;
}

export function grantsOf(records: readonly Model.Grant[], view: View): Grant[] {
  return records.map((record) => grantOf(record, view));
}

export function grantPage(records: readonly Model.Grant[], page: PageArgs, view: View): Page<Grant> {
  return pageOf("grants", records, page, view.limits, (record) => grantOf(record, view));
}
