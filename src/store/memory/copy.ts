import { setImmediate } from "node:timers/promises";
import { emptyState, type Change, type State } from "../../model/index.js";
import { Archive } from "../archive.js";
import { missingSource, takenAway, type CopiedEvent, type Filling, type Ids, type Source } from "../copy.js";
import { firstHead, type Event } from "../event.js";
import type { Head } from "../store.js";
import { MemoryLog } from "./log.js";

const PAGE = 1_000;
const NOTHING = { grants: [], receipts: [], sessions: [], uses: [] };

/** All that is kept of a tenant in memory. */
export interface Contents {
  head: Head;
  state: State;
  readonly archive: Archive;
  /** Empty if no events are kept. */
  readonly log: MemoryLog;
}

function* pages<T>(items: Iterable<T>): Generator<T[]> {
  let page: T[] = [];
  for (const item of items) {
    if (page.push(item) < PAGE) continue;
    yield page;
    page = [];
  }
  if (page.length > 0) yield page;
}

export function sourceOf({ archive, log }: Pick<Contents, "archive" | "log">): Source {
  return {
    *archive() {
      for (const grants of pages(archive.grants.values())) yield { ...NOTHING, grants };
      for (const receipts of pages(archive.receipts.values())) yield { ...NOTHING, receipts };
      for (const sessions of pages(archive.sessions)) yield { ...NOTHING, sessions };
      for (const uses of pages(archive.uses.values())) yield { ...NOTHING, uses };
    },

    async unknown(named) {
      const unknown: Ids[] = [];
      for (const { position, grants } of named) {
        const search = { first: position, last: position, limit: 1 };
        const found = await Promise.all(grants.map((id) => log.find({ ...search, touching: { kind: "grant", id } })));
        // Here an event is found by whoever sent it, whether or not they were a user.
        unknown.push({ users: [], grants: grants.filter((_, i) => found[i]?.length === 0) });
      }
      return unknown;
    },
  };
}

/** Builds a tenant aside. `place` puts it in the store, and says false if the tenant has been taken away. */
export class MemoryFilling implements Filling {
  private readonly archive = new Archive();
  private readonly events: CopiedEvent[] = [];

  constructor(
    private readonly tenant: string,
    readonly throwaway: boolean,
    private readonly keepLog: boolean,
    private readonly place: (contents: Contents) => boolean,
  ) {}

  putRecords(changes: readonly Change[]): Promise<void> {
    this.archive.note(changes);
    return Promise.resolve();
  }

  putEvents(events: readonly CopiedEvent[]): Promise<void> {
    if (this.keepLog) for (const event of events) this.events.push(event);
    return Promise.resolve();
  }

  async finish(head: Head, state: State): Promise<void> {
    const { archive } = this;
    const isGrant = (id: string) => state.grants.has(id) || archive.grants.has(id);
    for (const page of pages(archive.grants.values())) {
      for (const grant of page)
        if (grant.kind === "delegation" && !grant.request && !isGrant(grant.source)) throw missingSource(grant.source);
      await setImmediate();
    }
    const log = new MemoryLog();
    let work = 0;
    for (const { unknown, ...event } of this.events.reverse()) {
      log.append(event, (id) => isGrant(id) && !unknown?.grants.includes(id));
      if ((work += 1 + event.changes.length) < PAGE) continue;
      work = 0;
      await setImmediate();
    }
    if (!this.place({ head, state, archive, log })) throw takenAway(this.tenant);
  }

  abandon(event: Event): Promise<void> {
    this.place(emptyContents(event, this.throwaway, this.keepLog));
    return Promise.resolve();
  }
}

export function emptyContents(first: Event, throwaway: boolean, keepLog: boolean): Contents {
  const log = new MemoryLog();
  if (keepLog) log.append(first);
  return { head: firstHead(first, throwaway), state: emptyState(), archive: new Archive(), log };
}
