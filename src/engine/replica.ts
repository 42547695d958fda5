import { applyChanges, LocumError, type Instant, type State } from "../model/index.js";
import type { Clock, Event, Head, Lock, Log, Step } from "../store/index.js";
import { loadTenant, type Loaded } from "./loading.js";
import { formatRevision, type Revision } from "./revision.js";
import { inSlices } from "./slices.js";
import { Snapshot } from "./snapshot.js";
import { checkFormat, noSuchTenant, type Surroundings } from "./surroundings.js";
import { TenantClock, type Reading } from "./tenant-clock.js";

/** How many of the latest revisions `atLeast` can vouch for without asking the store. */
const REMEMBERED = 1_000;
const RELOADS = 3;
const STANDING_STILL: Clock = { now: () => -Infinity };

/** This engine's copy of a tenant. It only ever holds what is committed. */
export class Replica {
  readonly clock: TenantClock;
  readonly origin: string;
  /** What this engine has sent to be committed after a revision, until the store answers. */
  committing: { readonly from: Revision; readonly events: readonly Event[] } | undefined;
  private readonly tokens = new Map<number, string>();
  private reached!: Revision;
  private stored!: Snapshot;
  /** The snapshot of the last millisecond in which one was asked for. */
  private latest!: Snapshot;
  /** By `performance.now()`: when the copy was last known to be complete, and when it last moved. */
  private confirmedAt = -Infinity;
  private movedAt = -Infinity;
  private fault: LocumError | undefined;

  constructor(
    readonly id: string,
    private readonly around: Surroundings,
    loaded: Loaded,
    injected: Clock | undefined,
  ) {
    this.origin = loaded.head.origin;
    this.clock = new TenantClock(loaded.head.throwaway ? (injected ?? STANDING_STILL) : around.store.clock);
    this.install(loaded);
  }

  get revision(): Revision {
    return this.reached;
  }

  get state(): State {
    return this.stored.state;
  }

  get removed(): boolean {
    return this.fault?.code === "NOT_FOUND";
  }

  snapshot(): Snapshot {
    const { halted, maxStaleness } = this.around;
    const fault = halted ?? this.fault;
    if (fault) throw new LocumError(fault.code, fault.message);
    // Reading a clock is half the cost of a check, so one reading serves for both freshness and time.
    const elapsed = this.around.store.clock ? undefined : performance.now();
    if (elapsed !== undefined && !this.isFresh(elapsed)) {
      const silence = `Neo4j has not confirmed tenant "${this.id}" for over ${maxStaleness / 1000} seconds`;
      throw new LocumError("UNAVAILABLE", `${silence}, so an answer might be out of date.`);
    }
    const now = this.clock.now(elapsed);
    if (now !== this.latest.now) this.latest = this.stored.at(now);
    return this.latest;
  }

  /** At an instant by `performance.now()`. */
  isFresh(elapsed: number): boolean {
    return elapsed - this.confirmedAt <= this.around.maxStaleness;
  }

  /** Whether this is one of the latest revisions of the copy's history. */
  remembers({ revision, token }: Revision): boolean {
    return this.tokens.get(revision) === token;
  }

  /** The snapshot after a committed step, to which the copy moves unless following the log has brought it there. */
  advance(from: Revision, step: Step, state: State): Snapshot {
    const revision = formatRevision(step);
    if (from.token !== this.reached.token) return Snapshot.of(state, revision, step.at, this.around.limits);
    this.move(step, this.stored.next(state, step.changes, revision, step.at));
    return this.stored;
  }

  /** The snapshot of a committed revision, at an instant up to which time has been stored. */
  view(revision: Revision, state: State, at: Instant): Snapshot {
    return revision.token === this.reached.token
      ? this.stored.at(at)
      : Snapshot.of(state, formatRevision(revision), at, this.around.limits);
  }

  /** Catches up with a head that was read without the lock. False if only taking the lock can tell how. */
  async follow(head: Head | undefined, reading: Reading): Promise<boolean> {
    this.recognise(head, reading);
    if (!(await this.catchUp(this.around.store.log(this.id), head))) return false;
    // A head behind the copy is harmless if the copy has moved since, and else means that the log was cut back.
    if (this.reached.revision > head.revision && this.movedAt < reading.askedAt) return false;
    this.confirm(reading.askedAt);
    return !this.fault;
  }

  /** Takes the tenant's lock, with the copy at its head. */
  async lock(allowance: number): Promise<Lock> {
    for (let reloads = 0; reloads < RELOADS; reloads++) {
      const askedAt = performance.now();
      const lock = await this.around.store.lock(this.id, allowance);
      if (!lock) throw this.remove();
      try {
        this.recognise(lock.head, { now: lock.now, askedAt });
        if (!this.fault && (await this.catchUp(lock, lock.head)) && this.reached.token === lock.head.token) {
          this.clock.reach(lock.head.at);
          this.confirm(askedAt);
          return lock;
        }
      } catch (error) {
        lock.release();
        throw error;
      }
      lock.release();
      await this.reload();
    }
    throw new LocumError("UNAVAILABLE", `The log of tenant "${this.id}" cannot be followed.`);
  }

  confirm(at: number): void {
    this.confirmedAt = Math.max(this.confirmedAt, at);
  }

  remove(): LocumError {
    return (this.fault = noSuchTenant(this.id));
  }

  private recognise(head: Head | undefined, reading: Reading): asserts head is Head {
    if (this.removed || head?.origin !== this.origin) throw this.remove();
    checkFormat(this.around, head);
    this.clock.adjust(reading);
  }

  /** False if the log does not lead from the copy to this head. */
  private async catchUp(log: Log, head: Head): Promise<boolean> {
    while (this.reached.revision < head.revision) {
      const from = this.reached;
      const steps = await this.stepsBetween(log, from, head);
      // A write and a poll may both be catching up.
      if (this.reached !== from) continue;
      if (steps.length === 0) return false;
      for (const step of steps) {
        const before = this.reached;
        const state = await inSlices(applyChanges(this.state, step.changes));
        if (this.reached !== before) break;
        this.advance(before, step, state);
      }
    }
    return this.remembers(head);
  }

  /** A poll can see this engine's own commit before it is answered. To read a large one back would stall checks. */
  private async stepsBetween(log: Log, from: Revision, head: Head): Promise<Step[]> {
    const sent = this.committing?.from.token === from.token ? this.committing.events : [];
    const own = sent.flatMap(({ revision, token, at, changes }) =>
      revision === null ? [] : [{ revision, token, at, changes }],
    );
    if (own.at(-1)?.token !== head.token) return log.stepsAfter(from.revision, from.token, head.revision);
    // The head can show while the rest of a commit is still being applied.
    return (await log.tokenOf(head.revision)) === head.token ? own : [];
  }

  private async reload(): Promise<void> {
    const message = `Tenant "${this.id}" is being reloaded, since its log no longer goes on from what this server had.`;
    this.around.log.warn({ tenant: this.id, revision: formatRevision(this.reached) }, message);
    this.fault = new LocumError("UNAVAILABLE", message);
    const loaded = await loadTenant(this.around, this.id);
    this.recognise(loaded.head, loaded);
    this.install(loaded);
  }

  private install(loaded: Loaded): void {
    const { head, state } = loaded;
    this.tokens.clear();
    this.fault = undefined;
    this.clock.adjust(loaded);
    this.move(head, Snapshot.of(state, formatRevision(head), head.at, this.around.limits));
    this.confirm(loaded.askedAt);
  }

  private move({ revision, token }: Revision, snapshot: Snapshot): void {
    this.reached = { revision, token };
    this.stored = this.latest = snapshot;
    this.movedAt = performance.now();
    this.clock.reach(snapshot.now);
    this.tokens.set(revision, token);
    this.tokens.delete(revision - REMEMBERED);
  }
}
