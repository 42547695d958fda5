import { Args, ArgsType, Resolver, Root, Subscription } from "type-graphql";
import { Maybe } from "../schema/decorators.js";
import { Revision } from "../schema/scalars.js";
import { Event } from "./event.js";
import { feed, mustBeEnabled, type Carrier, type Message } from "./feed.js";
import { EventFilter, filterOf } from "./filter.js";

@ArgsType()
class FollowingArgs {
  @Maybe(() => EventFilter, "Left out: all.") where?: EventFilter | null;
  @Maybe(() => Revision, "The `revision` of the last event that was received. Left out: now.") after?: string | null;
}

async function subscribe({ args, context: carrier }: { args: FollowingArgs; context: Carrier }) {
  const start = await mustBeEnabled(carrier.renew()).tenant.history.start(args.after ?? undefined);
  return feed(carrier, start, filterOf(args.where));
}

@Resolver()
export class HistorySubscriptions {
  @Subscription(() => Event, {
    description:
      "Events as they happen, oldest first and each once, under the rules of the query `events`. Refused writes are not sent.",
    subscribe,
  })
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- type-graphql learns a field's arguments from its parameters.
  events(@Root() { event }: Message, @Args(() => FollowingArgs) _args: FollowingArgs): Event {
    return event;
  }
}
