import { Args, Float, ID, Int, InterfaceType, ObjectType } from "type-graphql";
import {
  actionsOn,
  approvalsNeeded,
  allowancesOn,
  isInForce,
  isRequest,
  lastUntil,
  pathOf,
  PermissionSet,
  sharedAllowance,
  requestedFor,
} from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import {
  Ability,
  cutAbilities,
  cutPermissions,
  cutPermissionSet,
  cutRoles,
  Permission,
  Role,
} from "../catalogue/roles.js";
import { cutUsers, User, userOrNull, type Group } from "../catalogue/users.js";
import { Generalization } from "../purposes/generalization.js";
import type { View } from "../request/view.js";
import { APPROVER_WHERE } from "../rules/rule-terms.js";
import { CutArgs, type Cut } from "../schema/cutting.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { Activation, EndReason, GrantState, Mode } from "../schema/enums.js";
import { connectionOf, SearchArgs, type Page } from "../schema/paging.js";
import { DateTime, Duration } from "../schema/scalars.js";
import { Allowance, allowanceOf } from "../usage/allowances.js";
import { cascadePage } from "./cascade.js";
import { Holder, holderOf } from "./holder.js";
import { grantPage } from "./lists.js";
import {
  Approval,
  Consent,
  KeptLink,
  keptLinkOf,
  Period,
  Prerequisite,
  prerequisiteOf,
  Recurrence,
  Ticket,
  ticketOf,
} from "./terms.js";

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
    "If not null, each activation needs a `reason` and lasts at most this long. A live delegation has that of its root.",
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

  @Always(() => Activation, "Whether it works without a session.")
  activation(): string {
    return this.record.activation;
  }

  @Maybe(() => ID, "The id by which policy documents know it, if one made it or took it over.")
  entry(): string | null {
    return this.record.entry;
  }
}

@ObjectType({ implements: Grant, description: "All or part of another grant, passed on by someone whom that reaches." })
class Delegation extends Grant<Model.Delegation> {
  @Always(() => Grant, "The grant that it rests on. A request rests on none, and gives itself.")
  async source(): Promise<Grant | undefined> {
    if (this.record.request) return this;
    const source = await this.view.grant(this.record.source);
    return source && grantOf(source, this.view);
  }

  @Always(() => User, "Whose right is passed on.")
  delegator(): User {
    return new User(this.record.delegator, this.view);
  }

  @Always(() => User, "Whom its expressions see as `delegator`: the one that it had before any LOCAL revocation.")
  maker(): User {
    return new User(this.record.maker, this.view);
  }

  @Maybe(() => User, "The user who made it on the delegator's behalf, and whom it never reaches.")
  proxy(): User | null {
    return userOrNull(this.record.proxy, this.view);
  }

  @Always(() => ID, "The delegation rule that it is bound to.")
  rule(): string {
    return this.record.rule;
  }

  @Always(() => [Role], "The roles that it names.")
  roles(@Args(() => CutArgs) args: CutArgs): Cut<Role> {
    return cutRoles(this.record.roles, args, this.view);
  }

  @Always(() => [Ability], "The abilities that it names.")
  abilities(@Args(() => CutArgs) args: CutArgs): Cut<Ability> {
    return cutAbilities(this.record.abilities, args, this.view);
  }

  @Always(() => [Permission], "The permissions that it names, apart from those in its roles and abilities.")
  permissions(@Args(() => CutArgs) args: CutArgs): Cut<Permission> {
    return cutPermissions(this.record.permissions, args, this.view);
  }

  @Always(() => [Permission], "The permissions that it holds back, by request, by its rule or by a revocation.")
  except(@Args(() => CutArgs) args: CutArgs): Cut<Permission> {
    return cutPermissions(this.record.except, args, this.view);
  }

  @Always(() => [User], "The members of its group or role that it does not reach.")
  excluded(@Args(() => CutArgs) args: CutArgs): Cut<User> {
    return cutUsers(this.record.excluded, args, this.view);
  }

  @Always(() => Mode, "What it leaves to the delegator and gives the holder.")
  mode(): Model.Mode {
    return this.record.mode;
  }

  @Maybe(() => Int, "How many more times it may be passed on. Null: any number.")
  furtherSteps(): number | null {
    return this.record.furtherSteps;
  }

  @Maybe(() => String, "A CEL expression that must stay true of each recipient.")
  where(): string | null {
    return this.record.where;
  }

  @Always(() => [Prerequisite], "What anyone further down must be: as its request asked, then as its rule did.")
  onwardTo(): Fields<Prerequisite>[] {
    return this.record.onwardTo.map((each) => prerequisiteOf(each, this.view));
  }

  @Maybe(() => [ID], "It allows only for these purposes, and those that they include. Null: for any, or none.")
  purposes(): readonly string[] | null {
    return this.record.purposes ?? null;
  }

  @Maybe(() => Generalization, "The finest level at which it allows. Null: it sets none.")
  level(): Model.Generalization | null {
    return this.record.level ?? null;
  }

  @Always(() => Consent, "Its recipient's consent.")
  acceptance(): string {
    return this.record.acceptance;
  }

  @Always(() => Consent, "An approver's consent.")
  approval(): string {
    return this.record.approval;
  }

  @Maybe(() => Role, "The role whose holders were asked to approve it.")
  approver(): Role | null {
    return this.record.approver === null ? null : new Role(this.record.approver, this.view);
  }

  @Maybe(() => String, APPROVER_WHERE)
  approverWhere(): string | null {
    return this.record.quorum?.where ?? null;
  }

  @Always(() => Int, "How many different people were asked to approve it.")
  approverCount(): number {
    return approvalsNeeded(this.record);
  }

  @Always(
    () => [Approval],
    "Who has approved, oldest first. Kept only with `approverWhere` or an `approverCount` over 1.",
  )
  approvals(): Fields<Approval>[] {
    return (this.record.quorum?.given ?? []).map(({ by, at }) => ({ by: userOrNull(by, this.view), at }));
  }

  @Maybe(() => Allowance, "Its own allowance. Those above it bind it too; see `allowances`.")
  allowance(): Fields<Allowance> | null {
    const allowance = sharedAllowance(this.record);
    return allowance && allowanceOf(allowance, this.view);
  }

  @Maybe(() => Ticket, "The limits on activating it.")
  ticket(): Fields<Ticket> | null {
    return ticketOf(this.record, this.view);
  }

  @Always(() => [KeptLink], "The delegations that once stood between its source and it, from the top down.")
  kept(): Fields<KeptLink>[] {
    return this.record.kept.map((link) => keptLinkOf(link, this.view));
  }

  @Always(() => [User], "Those who were upstream until a LOCAL revocation or a handover. They stay among `actors`.")
  formerUpstream(@Args(() => CutArgs) args: CutArgs): Cut<User> {
    return cutUsers(this.record.formerUpstream, args, this.view);
  }

  @Always(() => Boolean, "Whether it was a TRANSFER until a LOCAL revocation above it made it a GRANT.")
  wasTransfer(): boolean {
    return this.record.wasTransfer;
  }

  @Always(() => Boolean, "Whether its recipient asked for it, and its delegator has not approved.")
  isRequest(): boolean {
    return isRequest(this.record);
  }

  @Maybe(() => DateTime, "For a request: when it ends if it has no answer.")
  requestExpiresAt(): number | null {
    return this.record.request?.until ?? null;
  }

  @Maybe(() => Duration, "For a request: the `for` that was asked. With no `from`, it runs from the approval.")
  requestedFor(): string | null {
    return isRequest(this.record) ? requestedFor(this.record) : null;
  }

  @Maybe(() => ID, "For an amendment: the delegation that takes its content once all consent is given.")
  amends(): string | null {
    return this.record.amends ?? null;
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
