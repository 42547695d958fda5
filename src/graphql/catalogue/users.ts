import { Arg, Args, Float, ID, Int, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { CanArgs, optionsOf } from "../decisions/inputs.js";
import { GrantConnection, grantPage, type Grant } from "../grants/grants.js";
import type { View } from "../request/view.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { Level } from "../schema/enums.js";
import { connectionOf, PageArgs, pageOf, type Page } from "../schema/paging.js";
import { Json } from "../schema/scalars.js";

@ObjectType({ description: "What the recorded feedback says of a user." })
class Trust {
  @Maybe(() => Float, "From 0 to 1. Null with no feedback.") value!: number | null;
  @Always(() => Int, "Where their experience scores are heading: 1 up, -1 down, 0 neither.") trend!: number;
  @Always(() => Level, "What a permission's `sensitivity` is compared with.") level!: Model.Level;
}

@ObjectType({
  description:
    "A person, service or software agent. Anyone may read `id` and `name`; the rest is for the user, and for holders of locum:read.",
})
export class User {
  @Always(() => ID, "Unique among users.") readonly id: string;
  @Maybe(() => String, "What people call them.") readonly name: string | null;

  constructor(
    id: string,
    private readonly view: View,
  ) {
    this.id = id;
    this.name = view.snapshot.user(id)?.name ?? null;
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
  groups(): Group[] {
    return this.record() ? this.view.snapshot.groupsOf(this.id).map(({ id }) => new Group(id, this.view)) : [];
  }

  @Always(() => GrantConnection, "The live grants that reach them, in person or through a group or role.")
  grants(@Args(() => PageArgs) page: PageArgs): Page<Grant> {
    return grantPage(
      this.record() ? this.view.listed(this.view.snapshot.grantsReaching(this.id)) : [],
      page,
      this.view,
    );
  }

  @Always(() => GrantConnection, "The live delegations of which they are the delegator.")
  delegations(@Args(() => PageArgs) page: PageArgs): Page<Grant> {
    return grantPage(this.record() ? this.view.listed(this.view.snapshot.delegationsBy(this.id)) : [], page, this.view);
  }

  @Always(() => Boolean, "What `check` would answer for them. Of another user, it needs locum:check.")
  can(@Args(() => CanArgs) question: CanArgs): boolean {
    this.view.access.toAskAbout(this.id);
    return this.view.snapshot.can(this.id, question.permission, optionsOf(question, this.view));
  }

  @Always(() => Trust, "How far they are trusted.")
  trust(): Fields<Trust> {
    return this.record() ? this.view.snapshot.trustOf(this.id) : { value: null, trend: 0, level: "LOW" };
  }
}

@ObjectType({ description: "Users and other groups. Anyone may read `id` and `name`; the rest needs locum:read." })
export class Group {
  @Always(() => ID, "Unique among groups.") readonly id: string;
  @Maybe(() => String, "What people call it.") readonly name: string | null;

  constructor(
    id: string,
    private readonly view: View,
  ) {
    this.id = id;
    this.name = view.snapshot.group(id)?.name ?? null;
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
  subgroups(): Group[] {
    return this.record() ? this.view.snapshot.subgroupsOf(this.id).map(({ id }) => new Group(id, this.view)) : [];
  }

  @Always(() => UserConnection, "The users in it.")
  members(
    @Arg("nested", () => Boolean, {
      description: "Whether to add the users of the groups inside it.",
      nullable: true,
      defaultValue: true,
    })
    nested: boolean | null,
    @Args(() => PageArgs) page: PageArgs,
  ): Page<User> {
    return userPage(this.record() ? this.view.snapshot.membersOf(this.id, nested ?? true) : [], page, this.view);
  }
}

export const UserConnection = connectionOf("UserConnection", "users", () => User);

export function userPage(users: readonly Model.User[], page: PageArgs, view: View): Page<User> {
  return pageOf("users", users, page, view.limits, ({ id }) => new User(id, view));
}
