import { Arg, Args, Ctx, ObjectType, Query, Resolver } from "type-graphql";
import { certain, parseInstant } from "../../engine/index.js";
import type { Context } from "../request/context.js";
import { pageSize } from "../request/limits.js";
import { View } from "../request/view.js";
import { Always, type Fields } from "../schema/decorators.js";
import { PageArgs, PageInfo } from "../schema/paging.js";
import { DateTime } from "../schema/scalars.js";
import { Event, inItsTurn, readingOf } from "./event.js";
import { EventFilter, filterOf } from "./filter.js";
import { Past } from "./past.js";
import { matchingEvents, SEARCH } from "./search.js";

@ObjectType({ description: "One page of the log." })
class EventConnection {
  @Always(() => [Event], "The events on this page, newest first.") nodes!: Event[];

  @Always(
    () => PageInfo,
    "A page may be short, or empty, and not be the last: go on from `endCursor` while `hasNextPage`.",
  )
  pageInfo!: Fields<PageInfo>;
}

@Resolver()
export class HistoryQueries {
  @Query(() => EventConnection, {
    description:
      "The log, newest first. Without locum:audit, it is cut down to what concerns the grants open to the caller.",
  })
  events(
    @Arg("where", () => EventFilter, { description: "Left out: all.", nullable: true }) where: EventFilter | null,
    @Arg("search", () => String, { description: SEARCH, nullable: true }) search: string | null | undefined,
    @Args(() => PageArgs) { first, after }: PageArgs,
    @Ctx() context: Context,
  ): Promise<Fields<EventConnection>> {
    const size = pageSize(first, context.limits);
    return inItsTurn(context, async () => {
      const present = await context.tenant.history.present();
      const reading = readingOf(context, context.viewOf(present.snapshot));
      const wanted = { filter: filterOf(where), matches: matchingEvents(search, reading), size };
      const { entries, ...info } = await present.events(reading.reader, wanted, after ?? undefined);
      return {
        nodes: entries.map((entry) => new Event(entry, reading)),
        pageInfo: { ...info, hasPreviousPage: typeof after === "string" },
      };
    });
  }

  @Query(() => Past, { description: "For questions about a past instant. It needs locum:audit." })
  async asOf(
    @Arg("at", () => DateTime, { description: "What happened at this very instant is included." }) at: string,
    @Ctx() context: Context,
  ): Promise<Past> {
    const { access, limits } = context.view;
    access.toAudit("Asking about the past");
    const instant = certain(parseInstant(at), "a DateTime's instant");
    const { snapshot, graph } = await inItsTurn(context, () => context.tenant.history.asOf(instant));
    // The caller's rights are those of today.
    return new Past(new View(snapshot, () => graph, access, limits));
  }
}
