import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import type { Entry, EventFilter, Revision } from "../../engine/history/index.js";
import { LocumError, quote } from "../../engine/index.js";
import type { Context } from "../request/context.js";
import { Event, readingOf } from "./event.js";

/** Milliseconds between two looks at the tenant's revision, which is in memory. */
const TICK = 50;
/** Milliseconds for which a tenant may be out of reach, as while it is reloaded, before its subscribers are told. */
const PATIENCE = 10_000;

/** What a subscription needs of whoever carries it. */
export interface Carrier {
  /** The subscriber's context as it is now. Throws if their sign-in no longer holds. */
  renew(): Context;
  readonly signal: AbortSignal;
}

export interface Message {
  readonly event: Event;
  readonly context: Context;
}

let ticking: Promise<void> | undefined;

/** One timer for all, so that subscribers wake together and share their reading of the log. */
function tick(): Promise<void> {
  return (ticking ??= sleep(TICK).then(() => (ticking = undefined)));
}

export function mustBeEnabled(context: Context): Context {
  const { actor, user, actingFor = null } = context.caller;
  for (const id of [actor, user, actingFor]) {
    if (id === null || context.view.snapshot.user(id)?.disabled === false) continue;
    throw new LocumError("FORBIDDEN", `${quote(id)} is disabled or is no user, and so cannot follow the log.`);
  }
  return context;
}

async function messageOf(entry: Entry, context: Context, filter: EventFilter): Promise<Message | undefined> {
  const reading = readingOf(context, context.view);
  return (await reading.reader.shows(entry, filter)) ? { event: new Event(entry, reading), context } : undefined;
}

/**
 * The events after a revision that a subscriber may see, each judged when its turn comes. It holds only its place in
 * the log and reads on when it is asked to, so a subscriber who falls behind costs no more than one who keeps up.
 */
export async function* feed(carrier: Carrier, start: Revision, filter: EventFilter): AsyncGenerator<Message> {
  const renew = () => mustBeEnabled(carrier.renew());
  const isOver = () => carrier.signal.aborted;
  let reached = start;
  let heardAt = performance.now();
  while (!isOver()) {
    try {
      const { history } = renew().tenant;
      const entries = await history.after(reached);
      for (const entry of entries) {
        const message = await history.following.pass(async () =>
          isOver() ? undefined : messageOf(entry, renew(), filter),
        );
        if (isOver()) return;
        reached = { revision: entry.revision, token: entry.token };
        if (message) yield message;
      }
      heardAt = performance.now();
      await (entries.length > 0 ? setImmediate() : tick());
    } catch (error) {
      const mayPass = error instanceof LocumError && error.code === "UNAVAILABLE";
      if (!mayPass || performance.now() - heardAt > PATIENCE) throw error;
      await tick();
    }
  }
}
