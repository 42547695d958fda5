import { Args, Float, ID, Int, InterfaceType } from "type-graphql";
import { actionsOn, allowancesOn, isInForce, isRequest, lastUntil, pathOf, PermissionSet } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { cutPermissionSet, Permission, Role } from "../catalogue/roles.js";
import { User, userOrNull, type Group } from "../catalogue/users.js";
import type { View } from "../request/view.js";
import { CutArgs, type Cut } from "../schema/cutting.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { EndReason, GrantState } from "../schema/enums.js";
import { SearchArgs, type Page } from "../schema/paging.js";
import { DateTime, Duration } from "../schema/scalars.js";
import { Allowance, allowanceOf } from "../usage/allowances.js";
import { cascadePage } from "./cascade.js";
import { GrantConnection, grantsOf } from "./grants.js";
import { Holder, holderOf } from "./holder.js";
import { grantPage } from "./lists.js";
import { Period, Recurrence } from "./terms.js";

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
  @Maybe(() => DateTime, "When it ended. Null while it is live.") readonly endedAt: number | null;
  @Maybe(() => Recurrence, "The windows that its periods are cut down to.")
  readonly recurrence: Model.Recurrence | null;
  @Maybe(() => String, "Why it was made, in its maker's words.") readonly reason: string | null;
  @Always(() => Float, "A whole number, greater for a younger grant, even within an instant.") readonly serial: number;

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
    this.endedAt = record.endedAt;
    this.recurrence = record.recurrence;
    this.reason = record.reason;
    this.serial = record.key;
  }

  /** An event's record may be older than the view, in which the grant may have changed or ended. */
  protected live(): Model.Path | undefined {
    const { state } = this.view.snapshot;
    const grant = this.record.state === "ENDED" ? undefined : state.grants.get(this.id);
    return grant && pathOf(state, grant);
  }

  carried(): Model.PermissionSet {
    return this.live()?.carried.permissions ?? PermissionSet.EMPTY;
  }

  @Maybe(() => DateTime, "The end of its last period. Null if that has none.")
  until(): number | null {
    return lastUntil(this.record.periods);
  }

  @Maybe(() => User, "Who asked for it, which may have been on a delegator's behalf. Null if the operator did.")
  createdBy(): User | null {
    return userOrNull(this.record.createdBy, this.view);
  }

  @Always(
    () => Boolean,
    "Whether it is ACTIVE, and now is inside its periods and every recurrence on its path. Blocks and conditions play no part.",
  )
  inForce(): boolean {
    const path = this.live();
    return path !== undefined && isInForce(path, this.view.snapshot.now);
  }

  @Always(
    () => [Permission],
    "The permissions that come through it under today's catalogue, before blocks and conditions. None once it has ended.",
  )
  carries(@Args(() => CutArgs) args: CutArgs): Cut<Permission> {
    return cutPermissionSet(this.view.snapshot.state, this.carried(), args, this.view);
  }

  @Maybe(
    () => Duration,
    "How long one activation may run, which must then give a `reason`. Null: neither is asked. A live delegation has that of its root.",
  )
  maxActivation(): string | null {
    const record: Model.Grant = this.record;
    return (record.kind === "assignment" ? record : this.live()?.root)?.maxActivation ?? null;
  }

  @Always(
    () => [String],
    "Those of accept, amend, approve, changeValidity, decline, relinquish, revoke and shrinkPath that would go through if the caller sent them now with its id. For amend and changeValidity, that is with nothing added.",
  )
  actions(): string[] | Promise<string[]> {
    const { snapshot, access } = this.view;
    const grant = this.live()?.grant;
    return grant ? this.view.inTurns(actionsOn(snapshot.state, grant, access.circumstancesIn(snapshot))) : [];
  }

  @Always(() => [Allowance], "All that a use through it is charged to, nearest first. None once it has ended.")
  allowances(): Fields<Allowance>[] {
    const path = this.live();
    return path ? allowancesOn(path).map((allowance) => allowanceOf(allowance, this.view)) : [];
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
  async depth(): Promise<number> {
    // A request has no link from a source to count.
    return Math.max(await this.view.load.depth.load(this.id), isRequest(this.record) ? 1 : 0);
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
  cascade(@Args(() => SearchArgs) page: SearchArgs): Promise<Page<Grant>> {
    return cascadePage(this.record, page, this.view);
  }

  @Always(() => GrantConnection, "Those of the live delegations with it as their source that the caller may read.")
  children(@Args(() => SearchArgs) page: SearchArgs): Promise<Page<Grant>> {
    const { snapshot, access } = this.view;
    const among = snapshot.state.grants.sequenceWhere("source", this.id);
    const keeps = access.readsAll ? undefined : (child: Model.Grant) => access.opensGrant(snapshot, child);
    return grantPage({ among, keeps }, page, this.view);
  }
}
