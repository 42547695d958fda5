import { emptyState, nextDue, type State } from "../../model/index.js";
import { Archive } from "../archive.js";
import { firstHead, headAfter, type Event } from "../event.js";
import type { Clock, Graph, Head, Lock, Log, Questions, Recalled, Step, Store } from "../store.js";
import { traverse } from "./traversal.js";

interface Kept {
  head: Head;
  state: State;
  readonly archive: Archive;
  /** By revision. */
  readonly tokens: string[];
  readonly events: Event[];
  /** Settles when the last who asked for the lock has released it. */
  free: Promise<void>;
}

export interface MemoryOptions {
  /** Whether to keep events, so that a second engine can follow the first. Without them it has to reload. */
  readonly keepLog?: boolean;
  readonly clock?: Clock;
}

export class MemoryStore implements Store {
  readonly clock: Clock;
  private readonly keepLog: boolean;
  private readonly tenants = new Map<string, Kept>();

  constructor({ keepLog = false, clock = { now: () => Date.now() } }: MemoryOptions = {}) {
    this.keepLog = keepLog;
    this.clock = clock;
  }

  create(tenant: string, event: Event, throwaway: boolean): Promise<boolean> {
    if (this.tenants.has(tenant)) return Promise.resolve(false);
    this.tenants.set(tenant, {
      head: firstHead(event, throwaway),
      state: emptyState(),
      archive: new Archive(),
      tokens: [event.token],
      events: this.keepLog ? [event] : [],
      free: Promise.resolve(),
    });
    return Promise.resolve(true);
  }

  async drop(tenant: string): Promise<boolean> {
    const lock = await this.lock(tenant);
    if (!lock) return false;
    this.tenants.delete(tenant);
    lock.release();
    return true;
  }

  heads(tenants: readonly string[]) {
    const heads = new Map<string, Head>();
    for (const id of tenants) {
      const kept = this.tenants.get(id);
      if (kept) heads.set(id, kept.head);
    }
    return Promise.resolve({ now: this.clock.now(), heads });
  }

  async lock(tenant: string): Promise<Lock | undefined> {
    const kept = this.tenants.get(tenant);
    if (!kept) return undefined;
    const turn = kept.free;
    let release!: () => void;
    kept.free = new Promise((resolve) => (release = resolve));
    await turn;
    if (this.tenants.get(tenant) !== kept) {
      release();
      return undefined;
    }
    return {
      ...this.log(tenant),
      head: kept.head,
      now: this.clock.now(),
      remaining: () => Infinity,
      recall: (questions) => Promise.resolve(recall(kept.archive, questions)),
      holds: (position, token) => Promise.resolve(kept.events[position]?.token === token),
      commit: (events, state) => {
        this.append(kept, events, state);
        release();
        return Promise.resolve();
      },
      release,
    };
  }

  load(tenant: string): Promise<State> {
    return Promise.resolve(this.tenants.get(tenant)?.state ?? emptyState());
  }

  log(tenant: string): Log {
    return {
      stepsAfter: (revision, token, last) => {
        const events = this.tenants.get(tenant)?.events ?? [];
        const start = events.findLastIndex((event) => event.revision === revision);
        const later = events[start]?.token === token ? events.slice(start + 1) : [];
        return Promise.resolve(later.filter((event): event is Event & Step => (event.revision ?? Infinity) <= last));
      },
      tokenOf: (revision) => Promise.resolve(this.tenants.get(tenant)?.tokens[revision]),
    };
  }

  graph(tenant: string): Graph {
    const present = () => {
      const kept = this.tenants.get(tenant);
      return kept ? traverse(kept.state, kept.archive.grants) : traverse(emptyState(), new Map());
    };
    return {
      grants: (ids) => present().grants(ids),
      paths: (ids) => present().paths(ids),
      depths: (ids) => present().depths(ids),
      widths: (ids) => present().widths(ids),
      heights: (ids) => present().heights(ids),
      cascades: (requests) => present().cascades(requests),
    };
  }

  due(): Promise<string[]> {
    const now = this.clock.now();
    const due = [...this.tenants].filter(
      ([, { head, state }]) => !head.throwaway && (nextDue(state) ?? Infinity) <= now,
    );
    return Promise.resolve(due.map(([id]) => id));
  }

  /** A drop is one step here, so none is ever left half done. */
  finishDrops(): Promise<void> {
    return Promise.resolve();
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  private append(kept: Kept, events: readonly Event[], state: State): void {
    for (const event of events) {
      kept.archive.note(event.changes);
      if (event.revision !== null) kept.tokens.push(event.token);
      if (this.keepLog) kept.events.push(event);
    }
    kept.head = headAfter(kept.head, events);
    kept.state = state;
  }
}

function recall(archive: Archive, { grants, entries, receipts, sessions }: Questions): Recalled {
  const ended = [
    ...grants.flatMap((id) => archive.endedGrant(id) ?? []),
    ...entries.flatMap((entry) => archive.endedUnder(entry)),
  ];
  return {
    grants: [...new Set(ended)],
    receipts: receipts.flatMap((id) => archive.receipt(id) ?? []),
    sessions: sessions.filter((id) => archive.hadSession(id)),
  };
}
