import { ID, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Role } from "../catalogue/roles.js";
import { User } from "../catalogue/users.js";
import { Grant, grantOf } from "../grants/grants.js";
import type { View } from "../request/view.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { connectionOf, pageOf, type Page, type SearchArgs } from "../schema/paging.js";
import { DateTime } from "../schema/scalars.js";
import { idAndName } from "../schema/search.js";

@ObjectType({ description: "A grant that is active in a session." })
class SessionActivation {
  @Always(() => Grant, "The grant.") grant!: Grant;
  @Maybe(() => Role, "The role that was activated through it. Null if all of it was.") role!: Role | null;
  @Maybe(() => DateTime, "When the recurrence window in which it was made closes.") windowCloses!: number | null;
  @Maybe(() => DateTime, "When it lapses: then, at the end of the grant's present period, or by `maxActivation`.")
  until!: number | null;
  @Maybe(() => String, "Why it was activated.") reason!: string | null;
  @Maybe(() => DateTime, "When it was activated, if it was given a `reason`.") activatedAt!: number | null;
}

@ObjectType({ description: "Where a user activates grants. It is for that user, and for holders of locum:read." })
export class Session {
  @Always(() => ID, "What checks and `activate` take.") readonly id: string;
  @Always(() => DateTime, "When it was opened.") readonly openedAt: number;
  @Always(() => DateTime, "When it closes by itself.") readonly until: number;

  constructor(
    private readonly record: Model.Session,
    private readonly view: View,
  ) {
    this.id = record.id;
    this.openedAt = record.openedAt;
    this.until = record.until;
  }

  @Always(() => User, "Whose it is.")
  user(): User {
    return new User(this.record.user, this.view);
  }

  @Always(() => [SessionActivation], "What is active in it, oldest first.")
  activations(): Fields<SessionActivation>[] {
    const { view } = this;
    return this.record.activations.flatMap(({ grant: id, role, windowCloses, until, occasion }) => {
      const grant = view.snapshot.grant(id);
      if (!grant || !view.access.lists(view.snapshot, grant)) return [];
      return {
        grant: grantOf(grant, view),
        role: role === null ? null : new Role(role, view),
        windowCloses,
        until,
        reason: occasion?.reason ?? null,
        activatedAt: occasion?.at ?? null,
      };
    });
  }
}

export const SessionConnection = connectionOf("SessionConnection", "sessions", () => Session);

export function sessionPage(
  among: Model.Sequence<Model.Session>,
  page: SearchArgs,
  view: View,
): Promise<Page<Session>> {
  const textsOf = ({ id, user }: Model.Session) => [id, ...idAndName(new User(user, view))];
  return pageOf("sessions", { among }, page, view, (record) => new Session(record, view), textsOf);
}
