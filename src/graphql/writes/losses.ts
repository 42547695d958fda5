import { Args, ArgsType, ID, Int, ObjectType } from "type-graphql";
import { sequenceOf, sortedIds, type Outcome } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { cutPermissionSet, cutRoles, Permission, Role } from "../catalogue/roles.js";
import { User, UserConnection } from "../catalogue/users.js";
import { Grant, grantOf } from "../grants/grants.js";
import { textsIn } from "../grants/lists.js";
import type { View } from "../request/view.js";
import { CutArgs, type Cut } from "../schema/cutting.js";
import { Always, Maybe } from "../schema/decorators.js";
import { connectionOf, pageOf, SearchArgs, type Page } from "../schema/paging.js";
import { idAndName } from "../schema/search.js";

@ObjectType({ description: "What a write takes from people by one grant. They may have some of it by another." })
class Loss {
  @Always(() => Grant, "The grant, as the write leaves it.") readonly grant: Grant;

  @Always(() => Boolean, "Whether they keep nothing by it: for a block or transfer, where and while that holds.")
  readonly whole: boolean;

  constructor(
    private readonly loss: Model.GrantLoss,
    after: Model.Grant,
    private readonly before: Model.State,
    private readonly view: View,
  ) {
    this.grant = grantOf(after, view);
    this.whole = loss.whole;
  }

  @Always(() => [Role], "The roles that any of them loses.")
  roles(@Args(() => CutArgs) args: CutArgs): Cut<Role> {
    return cutRoles(sortedIds(this.loss.taken.roles), args, this.view);
  }

  @Always(() => [Permission], "The permissions that any of them loses.")
  permissions(@Args(() => CutArgs) args: CutArgs): Cut<Permission> {
    return cutPermissionSet(this.before, this.loss.taken.permissions, args, this.view);
  }

  @Always(() => Int, "How many those are.")
  permissionCount(): number {
    return this.loss.taken.permissions.size;
  }

  @Always(() => UserConnection, "Who loses by it. Of a grant to a group or role, it needs locum:read.")
  users(@Args(() => SearchArgs) page: SearchArgs): Promise<Page<User>> {
    const { view, loss } = this;
    if (loss.grant.holder.kind !== "USER") view.access.toGroup();
    const userOf = ({ id }: { id: string }) => new User(id, view);
    const users = loss.users.map((id) => ({ id }));
    return pageOf("users", users, page, view, userOf, (user) => idAndName(userOf(user)));
  }
}

@ArgsType()
export class LossArgs extends SearchArgs {
  @Maybe(() => [ID], "Keeps those by these grants.") grants?: string[] | null;
}

export const LossConnection = connectionOf("LossConnection", "losses", () => Loss);

/** Those by the grants that the outcome lists, or that the caller could read before the write. */
export function lossPage(
  losses: readonly Model.GrantLoss[],
  { base, changed, ended }: Outcome,
  page: LossArgs,
  view: View,
): Promise<Page<Loss>> {
  const { snapshot, access } = view;
  const before = snapshot.fork(base, snapshot.now);
  const listed = new Map([...changed, ...ended].map((grant) => [grant.id, grant]));
  const wanted = page.grants && new Set(page.grants.map((id) => id.normalize("NFC")));
  const keeps = ({ id, grant }: Model.GrantLoss) =>
    (wanted?.has(id) ?? true) && (listed.has(id) || access.opensGrant(before, grant));
  const nodeOf = (loss: Model.GrantLoss) =>
    new Loss(loss, listed.get(loss.id) ?? snapshot.grant(loss.id) ?? loss.grant, base, view);
  const textsOf = textsIn(view);
  return pageOf("losses", { among: sequenceOf(losses), keeps }, page, view, nodeOf, ({ grant }) => textsOf(grant));
}
