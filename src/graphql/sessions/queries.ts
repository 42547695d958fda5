import { Args, Ctx, Query, Resolver } from "type-graphql";
import { Id } from "../catalogue/queries.js";
import type { Context } from "../request/context.js";
import { SearchArgs, type Page } from "../schema/paging.js";
import { Session, SessionConnection, sessionPage } from "./sessions.js";

@Resolver()
export class SessionQueries {
  @Query(() => Session, {
    description:
      "One open session. Null if there is none of that id; FORBIDDEN if it is another's, without locum:read.",
    nullable: true,
  })
  session(@Id("session") id: string, @Ctx() { view }: Context): Session | null {
    const found = view.snapshot.state.sessions.get(id.normalize("NFC"));
    if (!found) return null;
    view.access.toUser(found.user);
    return new Session(found, view);
  }

  @Query(() => SessionConnection, { description: "The caller's open sessions. With locum:read, everyone's." })
  sessions(
    @Args(() => SearchArgs) page: SearchArgs,
    @Ctx() { view, caller: { user } }: Context,
  ): Promise<Page<Session>> {
    const { sessions } = view.snapshot.state;
    const among = user === null || view.access.readsAll ? sessions.sequence() : sessions.sequenceWhere("user", user);
    return sessionPage(among, page, view);
  }
}
