import { Args, ID, Int, ObjectType } from "type-graphql";
import { approvalsNeeded, isRequest, sharedAllowance, requestedFor } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { Ability, cutAbilities, cutPermissions, cutRoles, Permission, Role } from "../catalogue/roles.js";
import { cutUsers, User, userOrNull } from "../catalogue/users.js";
import { Generalization } from "../purposes/generalization.js";
import { APPROVER_WHERE } from "../rules/rule-terms.js";
import { CutArgs, type Cut } from "../schema/cutting.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { Mode } from "../schema/enums.js";
import { DateTime, Duration } from "../schema/scalars.js";
import { Allowance, allowanceOf } from "../usage/allowances.js";
import { Grant } from "./grant.js";
import { grantOf } from "./grants.js";
import { Approval, Consent, KeptLink, keptLinkOf, Prerequisite, prerequisiteOf, Ticket, ticketOf } from "./terms.js";

@ObjectType({ implements: Grant, description: "All or part of another grant, passed on by someone whom that reaches." })
export class Delegation extends Grant<Model.Delegation> {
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

  @Always(
    () => Boolean,
    "Whether its rule has a `when`, which binds it and all below it. Reading the rule needs locum:read. False once it has ended.",
  )
  hasRuleCondition(): boolean {
    const grant = this.live()?.grant;
    const rule = grant?.kind === "delegation" ? this.view.snapshot.state.delegationRules.get(grant.rule) : undefined;
    return rule !== undefined && rule.when !== null;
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
