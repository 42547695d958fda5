import { setImmediate } from "node:timers/promises";
import { LocumError, type Execution } from "../model/index.js";
import { Archive, traverse, type Graph } from "../store/index.js";
import { commitBatch } from "./commit.js";
import type { Job } from "./plan.js";
import type { Replica } from "./replica.js";
import type { Snapshot } from "./snapshot.js";
import { hasCode, type Surroundings } from "./surroundings.js";
import type { Outcome } from "./types.js";

/** A batch is at most so many commands, and takes no more once their inputs have so many characters. */
const BATCH = { commands: 100, size: 1_000_000 };

interface Waiter<T> {
  resolve(value: T): void;
  reject(error: unknown): void;
}
type Queued = Job & Waiter<Outcome> & { readonly alone?: boolean };

const sizeOf = (jobs: readonly Job[]) => jobs.reduce((sum, { size }) => sum + size, 0);

/** A tenant's writes on this engine. Whatever has queued while one batch was being stored is the next. */
export class WriteQueue {
  private readonly jobs: Queued[] = [];
  /** Those who only want a batch to have run, for it catches up and stores what has fallen due. */
  private readonly settling: Waiter<void>[] = [];
  private draining: Promise<void> | undefined;
  private waitingBytes = 0;

  constructor(
    private readonly replica: Replica,
    private readonly around: Surroundings,
  ) {}

  get isBusy(): boolean {
    return this.draining !== undefined;
  }

  get waiting(): { writes: number; bytes: number } {
    return { writes: this.jobs.length, bytes: this.waitingBytes };
  }

  submit(job: Job): Promise<Outcome> {
    const { queuedWrites, queuedBytes } = this.around.limits;
    if (this.jobs.length >= queuedWrites) throw this.full(`${queuedWrites} waiting writes (queuedWrites)`);
    if (this.waitingBytes >= queuedBytes) throw this.full(`${queuedBytes} bytes of waiting writes (queuedBytes)`);
    return new Promise((resolve, reject) => {
      this.waitingBytes += job.size;
      this.jobs.push({ resolve, reject, ...job });
      this.draining ??= this.drain();
    });
  }

  settle(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.settling.push({ resolve, reject });
      this.draining ??= this.drain();
    });
  }

  async drained(): Promise<void> {
    while (this.draining) await this.draining;
  }

  private full(limit: string): LocumError {
    const message = `Tenant "${this.replica.id}" has reached the limit of ${limit}. Try again shortly.`;
    return new LocumError("LIMIT_EXCEEDED", message);
  }

  private async drain(): Promise<void> {
    // Writes that are sent in one go share the first batch too.
    await Promise.resolve();
    while (this.jobs.length + this.settling.length > 0) {
      const settling = this.settling.splice(0);
      const batch = this.takeBatch();
      try {
        await this.run(batch);
        for (const waiter of settling) waiter.resolve();
      } catch (error) {
        this.fail(batch, settling, error);
      }
      // With a store in memory nothing above waits for I/O, and a long queue would keep out every request.
      if (this.jobs.length > 0) await setImmediate();
    }
    this.draining = undefined;
  }

  private fail(batch: readonly Queued[], settling: readonly Waiter<void>[], error: unknown): void {
    const everyones = hasCode(error, "UNAVAILABLE", "NOT_FOUND");
    if (everyones || hasCode(error, "OUTCOME_UNKNOWN") || batch.length === 0) {
      // Behind a store that is out of reach, each batch would only wait out a deadline of its own.
      for (const waiter of [...batch, ...(everyones ? this.take(this.jobs.length) : [])]) waiter.reject(error);
      // A reader has written nothing whose outcome could be unknown.
      const unsettled = hasCode(error, "OUTCOME_UNKNOWN") ? error.cause : error;
      for (const waiter of settling) waiter.reject(unsettled);
      return;
    }
    // The store cannot take one of these commands, which must not fail those that happen to share its batch.
    this.settling.push(...settling);
    if (batch.length === 1) batch[0]?.reject(error);
    else {
      this.waitingBytes += sizeOf(batch);
      this.jobs.unshift(...batch.map((job) => ({ ...job, alone: true })));
    }
  }

  private takeBatch(): Queued[] {
    if (this.jobs[0]?.alone) return this.take(1);
    let size = 0;
    const end = this.jobs.findIndex((job, i) => i === BATCH.commands || ((size += job.size) > BATCH.size && i > 0));
    return this.take(end === -1 ? this.jobs.length : end);
  }

  private take(count: number): Queued[] {
    const taken = this.jobs.splice(0, count);
    this.waitingBytes -= sizeOf(taken);
    return taken;
  }

  private async run(batch: readonly Queued[]): Promise<void> {
    const { replica } = this;
    const { plan, at } = await commitBatch(replica, batch);
    const graph = this.around.store.graph(replica.id);
    let from = plan.from;
    for (const { job, execution, error, event, head, state } of plan.moves) {
      const moved =
        event &&
        event.revision !== null &&
        replica.advance(
          from,
          { revision: head.revision, token: head.token, at: event.at, changes: event.changes },
          state,
        );
      from = head;
      if (!job) continue;
      const waiter = job as Queued;
      if (!execution) waiter.reject(error);
      else waiter.resolve(outcomeOf(job, execution, moved || replica.view(head, state, at), graph));
    }
  }
}

function outcomeOf({ dryRun }: Job, { state, ...said }: Execution, snapshot: Snapshot, graph: Graph): Outcome {
  const outcome = { ok: said.refusals.length === 0, revision: snapshot.revision, snapshot, graph, ...said };
  if (!dryRun || said.changes.length === 0) return outcome;
  const archive = new Archive();
  archive.note(said.changes);
  return { ...outcome, snapshot: snapshot.fork(state, snapshot.now), graph: traverse(state, archive, graph) };
}
