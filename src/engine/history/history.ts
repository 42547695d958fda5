import { ERASURES, formatInstant, LocumError, nextDue, type Instant } from "../../model/index.js";
import { prunedMeanwhile, traverse, type Annals, type Entry, type Graph, type Head } from "../../store/index.js";
import { formatRevision, parseRevision, type Revision } from "../revision.js";
import { Snapshot } from "../snapshot.js";
import { hasCode, noSuchTenant, type Surroundings } from "../surroundings.js";
import type { LoadedTenant } from "../tenant.js";
import { Cursors } from "./cursor.js";
import { eraseFromLog } from "./erasure.js";
import { beyond, horizonOf, notInLog, standingAt, type Horizon } from "./horizon.js";
import { findEvents, type PageRequest } from "./listing.js";
import type { EventReader } from "./reader.js";
import { rewind } from "./rewind.js";
import { Turnstile } from "./turnstile.js";

/** Milliseconds by which a caller's idea of now may be ahead of the tenant's. */
const CLOCK_SLACK = 5_000;
/** Milliseconds for which a past state serves again, as for the next page of `whoCan`, if it is still in memory. */
const REUSE = 30_000;
const FOLLOWING = { eventsPerRead: 50, atOnce: 4 };
const REWINDS = { running: 2, waiting: 200 };

/** For the whole process, since it is the process's memory that a past state takes. */
const rewinds = new Turnstile(REWINDS.running);

export interface EventPage {
  readonly entries: readonly Entry[];
  readonly hasNextPage: boolean;
  readonly startCursor: string | null;
  readonly endCursor: string | null;
}

/** A tenant's log as it ends now. */
export interface Present {
  /** No older than any of the events. */
  readonly snapshot: Snapshot;
  events(reader: EventReader, wanted: Omit<PageRequest, "before">, after: string | undefined): Promise<EventPage>;
}

export interface Past {
  readonly snapshot: Snapshot;
  /** Of the grants that were live then. */
  readonly graph: Graph;
}

/** What a tenant has been. It does not ask who is reading. */
export class TenantHistory {
  /** All work for the tenant's subscribers passes it, or one large event could take every connection and much memory. */
  readonly following = new Turnstile(FOLLOWING.atOnce);
  /** Comes before the process's, so that one tenant's questions cannot fill the line that all wait in. */
  private readonly rewinding = new Turnstile(REWINDS.running);
  private rewound: { key: string; until: number; snapshot: WeakRef<Snapshot> } | undefined;
  /** Subscribers that are level with each other share a reading. */
  private readonly reading = new Map<string, Promise<(Entry | undefined)[]>>();

  constructor(
    private readonly tenant: Pick<LoadedTenant, "id" | "replica" | "queue" | "snapshot" | "atLeast">,
    private readonly around: Surroundings,
  ) {}

  async present(): Promise<Present> {
    const { head, snapshot } = await this.end();
    const cursors = new Cursors(head.origin);
    const cursorAt = (position: number | undefined) => (position === undefined ? null : cursors.at(position));
    return {
      snapshot,
      events: async (reader, wanted, after) => {
        const request = { ...wanted, before: after === undefined ? undefined : cursors.positionOf(after) };
        const { entries, hasMore, reached } = await findEvents(this.annals, await this.horizon(head), reader, request);
        return {
          entries,
          hasNextPage: hasMore,
          startCursor: cursorAt(entries[0]?.position),
          endCursor: cursorAt(reached),
        };
      },
    };
  }

  /** With every write of that very instant. Throws INVALID for the future, and HISTORY_UNAVAILABLE past the horizon. */
  async asOf(instant: Instant): Promise<Past> {
    const { now } = this.tenant.snapshot();
    if (instant > now + CLOCK_SLACK) {
      throw new LocumError(
        "INVALID",
        `\`asOf\` cannot look ahead, and it is now ${formatInstant(now)}. A check's \`at\` can.`,
      );
    }
    const at = Math.min(instant, now);
    let { head } = await this.end();
    if (at >= head.at) {
      // A write of an earlier instant may still be under way, until the lock can be had.
      await this.tenant.queue.settle();
      ({ head } = await this.end());
    }
    const horizon = await this.horizon(head);
    if (at < horizon.since) throw beyond(horizon);
    const standing = await standingAt(this.annals, horizon.stored, at);
    if (!standing) throw prunedMeanwhile();
    if (this.rewinding.waiting >= REWINDS.waiting) {
      throw new LocumError(
        "UNAVAILABLE",
        `${REWINDS.waiting} questions about this tenant's past are waiting. Try again shortly.`,
      );
    }
    const snapshot = (await this.rewinding.pass(() => rewinds.pass(() => this.leftBy(standing)))).at(at);
    return { snapshot, graph: traverse(snapshot.state) };
  }

  /** Where a subscription begins: at a revision of this history, or else now. */
  async start(after: string | undefined): Promise<Revision> {
    if (after === undefined) return (await this.end()).head;
    await this.tenant.atLeast(after);
    return parseRevision(after);
  }

  /** Some of the events that follow a revision, in order. None is newer than the tenant's snapshot. */
  async after(from: Revision): Promise<(Entry & Revision)[]> {
    const { id, replica } = this.tenant;
    const reached = replica.revision;
    if (reached.token === from.token) return [];
    const length = 1 + Math.max(0, Math.min(reached.revision - from.revision, FOLLOWING.eventsPerRead));
    const key = `${formatRevision(from)} ${length}`;
    let reading = this.reading.get(key);
    if (!reading) {
      const revisions = Array.from({ length }, (_, i) => from.revision + i);
      reading = this.following.pass(() => this.annals.of(revisions)).finally(() => this.reading.delete(key));
      this.reading.set(key, reading);
    }
    const [known, ...later] = await reading;
    if (known?.token !== from.token) throw await notInLog(this.annals, id, from);
    const gap = later.indexOf(undefined);
    return later.slice(0, gap === -1 ? later.length : gap) as (Entry & Revision)[];
  }

  /** The work of `eraseUser`, whose event has this revision. */
  async erase(revision: string): Promise<void> {
    try {
      const [event] = await this.annals.of([parseRevision(revision).revision]);
      if (event) await eraseFromLog(this.annals, event);
      else if (await this.annals.oldest()) throw await notInLog(this.annals, this.tenant.id, parseRevision(revision));
    } catch (cause) {
      // UNAVAILABLE would say that nothing was done.
      if (!hasCode(cause, "UNAVAILABLE", "OUTCOME_UNKNOWN", "HISTORY_UNAVAILABLE")) throw cause;
      const message = "The erasure is stored, and was cut short. A server will finish it; send it again to be sure.";
      throw new LocumError("OUTCOME_UNKNOWN", message, { cause });
    } finally {
      this.rewound = undefined;
    }
  }

  private get annals(): Annals {
    return this.around.store.annals(this.tenant.id);
  }

  private horizon(head: Head): Promise<Horizon> {
    return horizonOf(this.annals, head, this.tenant.snapshot().now - (this.around.retention ?? Infinity));
  }

  /** Only the store knows of refused writes, and an ending is an event only once it is stored. */
  private async end(): Promise<{ head: Head; snapshot: Snapshot }> {
    const { id, replica, queue } = this.tenant;
    if ((nextDue(replica.state) ?? Infinity) <= this.tenant.snapshot().now) await queue.settle();
    const head = (await this.around.store.heads([id])).heads.get(id);
    if (head?.origin !== replica.origin) throw noSuchTenant(id);
    return { head, snapshot: await this.tenant.atLeast(formatRevision(head)) };
  }

  private async leftBy(event: Entry & Revision): Promise<Snapshot> {
    const { state, revision } = this.tenant.replica;
    const key = `${event.token} ${state.counters.get(ERASURES)?.value ?? 0}`;
    const { rewound } = this;
    const known = rewound?.key === key && performance.now() < rewound.until ? rewound.snapshot.deref() : undefined;
    if (known) return known;
    if (revision.revision < event.revision) throw await notInLog(this.annals, this.tenant.id, event);
    const then = await rewind(this.annals, state, revision, event);
    const snapshot = Snapshot.of(then, formatRevision(event), event.at, this.around.limits);
    this.rewound = { key, until: performance.now() + REUSE, snapshot: new WeakRef(snapshot) };
    return snapshot;
  }
}
