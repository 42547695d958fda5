import { emptyState, nextDue, type Instant, type State } from "../../model/index.js";
import { prunedCommit, type Annals } from "../annals.js";
import { Archive } from "../archive.js";
import type { Filling, Source, Unfillable } from "../copy.js";
import { headAfter, type Event } from "../event.js";
import type { Clock, Graph, Head, Lock, Log, Questions, Recalled, Store } from "../store.js";
import { emptyContents, MemoryFilling, sourceOf, type Contents } from "./copy.js";
import { MemoryLog } from "./log.js";
import { traverse } from "./traversal.js";

interface Kept extends Contents {
  /** Settles when the last who asked for the lock has released it. */
  free: Promise<void>;
}

export interface MemoryOptions {
  /** Whether to keep events, without which there is no history, and a second engine cannot follow the first. */
  readonly keepLog?: boolean;
  readonly clock?: Clock;
}

export class MemoryStore implements Store {
  readonly clock: Clock;
  private readonly keepLog: boolean;
  private readonly tenants = new Map<string, Kept>();
  private readonly fillings = new Map<string, Filling>();

  constructor({ keepLog = false, clock = { now: () => Date.now() } }: MemoryOptions = {}) {
    this.keepLog = keepLog;
    this.clock = clock;
  }

  create(tenant: string, event: Event, throwaway: boolean): Promise<boolean> {
    if (this.tenants.has(tenant) || this.fillings.has(tenant)) return Promise.resolve(false);
    this.tenants.set(tenant, { ...emptyContents(event, throwaway, this.keepLog), free: Promise.resolve() });
    return Promise.resolve(true);
  }

  async drop(tenant: string): Promise<boolean> {
    const lock = await this.lock(tenant);
    if (!lock) return this.fillings.delete(tenant);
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
      holds: (position, token) =>
        position < (kept.log.events[0]?.position ?? 0)
          ? Promise.reject(prunedCommit())
          : Promise.resolve(kept.log.eventAt(position)?.token === token),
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
      stepsAfter: (revision, token, last) =>
        Promise.resolve(this.tenants.get(tenant)?.log.stepsAfter(revision, token, last) ?? []),
      tokenOf: (revision) => Promise.resolve(this.tenants.get(tenant)?.log.eventOf(revision)?.token),
    };
  }

  annals(tenant: string): Annals {
    return this.tenants.get(tenant)?.log ?? new MemoryLog();
  }

  graph(tenant: string): Graph {
    const present = () => {
      const kept = this.tenants.get(tenant);
      return kept ? traverse(kept.state, kept.archive) : traverse(emptyState());
    };
    return {
      grants: (ids) => present().grants(ids),
      pastUses: (ids) => present().pastUses(ids),
      paths: (ids) => present().paths(ids),
      depths: (ids) => present().depths(ids),
      widths: (ids) => present().widths(ids),
      heights: (ids) => present().heights(ids),
      cascades: (requests) => present().cascades(requests),
    };
  }

  source(tenant: string): Source {
    return sourceOf(this.tenants.get(tenant) ?? { archive: new Archive(), log: new MemoryLog() });
  }

  /** A filler cannot die without this store, so none is ever abandoned. */
  async fill(tenant: string, onlyAbandoned: boolean): Promise<Filling | Unfillable> {
    const lock = await this.lock(tenant);
    if (!lock) return this.fillings.has(tenant) ? "BEING_FILLED" : "MISSING";
    try {
      if (lock.head.revision > 0 || onlyAbandoned) return "NOT_EMPTY";
      const filling: Filling = new MemoryFilling(tenant, lock.head.throwaway, this.keepLog, (contents) => {
        if (this.fillings.get(tenant) !== filling) return false;
        this.tenants.set(tenant, { ...contents, free: Promise.resolve() });
        return this.fillings.delete(tenant);
      });
      this.tenants.delete(tenant);
      this.fillings.set(tenant, filling);
      return filling;
    } finally {
      lock.release();
    }
  }

  due(): Promise<string[]> {
    const now = this.clock.now();
    const due = [...this.tenants].filter(
      ([, { head, state }]) => !head.throwaway && (nextDue(state) ?? Infinity) <= now,
    );
    return Promise.resolve(due.map(([id]) => id));
  }

  overdue(instant: Instant): Promise<string[]> {
    const isOverdue = ({ head, log }: Kept) =>
      !head.throwaway && (log.eventOf((log.events[0]?.revision ?? 0) + 1)?.at ?? Infinity) <= instant;
    return Promise.resolve([...this.tenants].flatMap(([id, kept]) => (isOverdue(kept) ? id : [])));
  }

  unfinishedErasures() {
    const of = ([tenant, { log }]: [string, Kept]) => Array.from(log.unfinished, (position) => ({ tenant, position }));
    return Promise.resolve([...this.tenants].flatMap(of));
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
      if (this.keepLog) kept.log.append(event, (id) => state.grants.has(id) || kept.archive.grants.has(id));
    }
    kept.head = headAfter(kept.head, events);
    kept.state = state;
  }
}

function recall(archive: Archive, { grants, entries, receipts, sessions, uses, deeds }: Questions): Recalled {
  const ended = [
    ...grants.flatMap((id) => archive.endedGrant(id) ?? []),
    ...entries.flatMap((entry) => archive.endedUnder(entry)),
  ];
  return {
    grants: [...new Set(ended)],
    receipts: receipts.flatMap((id) => archive.receipt(id) ?? []),
    sessions: sessions.filter((id) => archive.hadSession(id)),
    uses: [
      ...uses.flatMap((id) => archive.pastUse(id) ?? []),
      ...deeds.flatMap((deed) => archive.deeds.get(deed) ?? []),
    ],
  };
}
