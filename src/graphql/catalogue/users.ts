import { Arg, Args, Float, ID, Int, ObjectType } from "type-graphql";
import {
  blocksOnUser,
  grantsToActivate,
  standingOf,
  byId,
  holderKey,
  memberSequence,
  merged,
  sequenceOf,
} from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { CanArgs, optionsOf } from "../decisions/inputs.js";
import { BlockConnection, blockPage, type Block } from "../grants/blocks.js";
import { GrantConnection, type Grant } from "../grants/grants.js";
import { chosenGrants, GrantArgs } from "../grants/lists.js";
import type { View } from "../request/view.js";
import { cut, CutArgs, type Cut } from "../schema/cutting.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { Level } from "../schema/enums.js";
import { connectionOf, pageOf, SearchArgs, type Page } from "../schema/paging.js";
import { Json } from "../schema/scalars.js";
import { SessionConnection, sessionPage, type Session } from "../sessions/sessions.js";
import { idsOf, REMOVED } from "./roles.js";

@ObjectType({ description: "What the recorded feedback says of a user." })
class Trust {
  @Maybe(() => Float, "From 0 to 1. Null with no feedback.") value!: number | null;
  @Always(() => Int, "Where their experience scores are heading: 1 up, -1 down, 0 neither.") trend!: number;
  @Always(() => Level, "What a permission's `sensitivity` is compared with.") level!: Model.Level;

  @Maybe(() => Float, "Their next experience score, by the curve that gives the trend. Null with fewer than three.")
  predicted!: number | null;
}

@ObjectType({
  description:
    "A person, service or software agent. Anyone may read `id`, `name` and `removed`; the rest is for the user, and for holders of locum:read.",
})
export class User {
  @Always(() => ID, "Unique among users.") readonly id: string;
  @Maybe(() => String, "What people call them.") readonly name: string | null;
  @Always(() => Boolean, REMOVED) readonly removed: boolean;

  constructor(
    id: string,
    private readonly view: View,
  ) {
    this.id = id;
    const record = view.snapshot.user(id);
    this.name = record?.name ?? null;
    this.removed = !record;
  }

  /** Undefined for a user whom history names, and who has been removed since. */
  private record(): Model.User | undefined {
    this.view.access.toUser(this.id);
    return this.view.snapshot.user(this.id);
  }

  @Always(() => Json, "Their attributes, which expressions can read.")
  attrs(): object {
    return this.record()?.attrs ?? {};
  }

  @Always(() => Boolean, "Whether all their checks are denied and all their writes refused. True of a removed user.")
  disabled(): boolean {
    return this.record()?.disabled ?? true;
  }

  @Always(() => [Group], "The groups that they are in, directly or through other groups.")
  groups(@Args(() => CutArgs) args: CutArgs): Cut<Group> {
    return cutGroups(this.record() ? idsOf(this.view.snapshot.groupsOf(this.id)) : [], args, this.view);
  }

  @Always(() => GrantConnection, "The live grants that reach them, in person or through a group or role.")
  grants(@Args(() => GrantArgs) args: GrantArgs): Promise<Page<Grant>> {
    const { view, id } = this;
    this.record();
    return chosenGrants(view.own(sequenceOf(view.snapshot.grantsReaching(id))), args, view);
  }

  @Always(
    () => GrantConnection,
    "Those of `grants` that give them nothing until activated, whether or not they are now.",
  )
  activatableGrants(@Args(() => GrantArgs) args: GrantArgs): Promise<Page<Grant>> {
    const { view } = this;
    const { state, now } = view.snapshot;
    const user = this.record();
    const grants = user ? grantsToActivate(state, standingOf(state, user), now) : [];
    return chosenGrants(view.own(sequenceOf(grants)), args, view);
  }

  @Always(() => GrantConnection, "The live delegations of which they are the delegator.")
  delegations(@Args(() => GrantArgs) args: GrantArgs): Promise<Page<Grant>> {
    const { view, id } = this;
    this.record();
    return chosenGrants(view.own(view.snapshot.state.grants.sequenceWhere("delegator", id)), args, view);
  }

  @Always(() => BlockConnection, "The blocks on them, in person or through a group or role.")
  blocks(@Args(() => SearchArgs) page: SearchArgs): Promise<Page<Block>> {
    this.record();
    const blocks = blocksOnUser(this.view.snapshot.state, this.id).sort(byId);
    return blockPage(sequenceOf(blocks), page, this.view);
  }

  @Always(() => SessionConnection, "Their open sessions.")
  sessions(@Args(() => SearchArgs) page: SearchArgs): Promise<Page<Session>> {
    this.record();
    return sessionPage(this.view.snapshot.state.sessions.sequenceWhere("user", this.id), page, this.view);
  }

  @Always(() => Boolean, "What `check` would answer for them. Of another user, it needs locum:check.")
  can(@Args(() => CanArgs) question: CanArgs): boolean {
    this.view.access.toAskAbout(this.id);
    return this.view.snapshot.can(this.id, question.permission, optionsOf(question, this.view));
  }

  @Always(() => Trust, "How far they are trusted.")
  trust(): Fields<Trust> {
    return this.record()
      ? this.view.snapshot.trustOf(this.id)
      : { value: null, trend: 0, level: "LOW", predicted: null };
  }
}

@ObjectType({
  description: "Users and other groups. Anyone may read `id`, `name` and `removed`; the rest needs locum:read.",
})
export class Group {
  @Always(() => ID, "Unique among groups.") readonly id: string;
  @Maybe(() => String, "What people call it.") readonly name: string | null;
  @Always(() => Boolean, REMOVED) readonly removed: boolean;

  constructor(
    id: string,
    private readonly view: View,
  ) {
    this.id = id;
    const record = view.snapshot.group(id);
    this.name = record?.name ?? null;
    this.removed = !record;
  }

  private record(): Model.Group | undefined {
    this.view.access.toGroup();
    return this.view.snapshot.group(this.id);
  }

  @Maybe(() => String, "What it is for.")
  description(): string | null {
    return this.record()?.description ?? null;
  }

  @Always(() => [Group], "The groups directly inside it.")
  subgroups(@Args(() => CutArgs) args: CutArgs): Cut<Group> {
    const { groups } = this.view.snapshot.state;
    return cutGroups(this.record() ? idsOf(groups.where("memberOf", this.id)) : [], args, this.view);
  }

  @Always(() => [Group], "The groups that it is directly inside.")
  supergroups(@Args(() => CutArgs) args: CutArgs): Cut<Group> {
    return cutGroups(this.record()?.memberOf ?? [], args, this.view);
  }

  @Always(() => GrantConnection, "The live grants of which it is the holder.")
  grants(@Args(() => GrantArgs) args: GrantArgs): Promise<Page<Grant>> {
    this.record();
    const [{ grants }, key] = [this.view.snapshot.state, holderKey({ kind: "GROUP", id: this.id })];
    const among = merged([grants.sequenceWhere("assignedTo", key), grants.sequenceWhere("lentTo", key)]);
    return chosenGrants({ among }, args, this.view);
  }

  @Always(() => UserConnection, "The users in it.")
  members(
    @Arg("nested", () => Boolean, {
      description: "Whether to add the users of the groups inside it.",
      nullable: true,
      defaultValue: true,
    })
    nested: boolean | null,
    @Args(() => SearchArgs) page: SearchArgs,
  ): Promise<Page<User>> {
    this.record();
    const { state } = this.view.snapshot;
    const among = nested === false ? state.users.sequenceWhere("memberOf", this.id) : memberSequence(state, [this.id]);
    return userPage({ among }, page, this.view);
  }
}

export const UserConnection = connectionOf("UserConnection", "users", () => User);
export const GroupConnection = connectionOf("GroupConnection", "groups", () => Group);

export function userPage(users: Model.Listing<Model.User>, page: SearchArgs, view: View): Promise<Page<User>> {
  return pageOf("users", users, page, view, ({ id }) => new User(id, view));
}

export function userOrNull(id: string | null | undefined, view: View): User | null {
  return id === null || id === undefined ? null : new User(id, view);
}

export function cutUsers(ids: readonly string[], args: CutArgs, view: View): Cut<User> {
  return cut(ids, args, view, (id) => new User(id, view));
}

function cutGroups(ids: readonly string[], args: CutArgs, view: View): Cut<Group> {
  return cut(ids, args, view, (id) => new Group(id, view));
}
