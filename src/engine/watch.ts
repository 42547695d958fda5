import type { Instant } from "../model/index.js";
import { finishErasures } from "./history/erasure.js";
import { pruneTenants } from "./history/retention.js";
import { repeat } from "./repeat.js";
import { hasCode, type Surroundings } from "./surroundings.js";
import type { LoadedTenant } from "./tenant.js";

/** Milliseconds between runs. */
const POLL = 100;
const SWEEP = 1_000;
const TIDY = 60_000;
/** Milliseconds for which a tenant stays that was needed only for its endings, in case more follow. */
const AFTER_ENDINGS = 60_000;

/**
 * What an engine does unasked: it follows its tenants' logs, lets idle ones go, stores what falls due, prunes logs,
 * and finishes abandoned erasures and drops.
 */
export class Watch {
  private readonly stops: (() => void)[];
  private heardAt = performance.now();
  /** The store's time less `performance.now()`, at the most. */
  private clockOffset = performance.timeOrigin;
  /** The work that failed when it last ran, so that a lasting fault is logged once. */
  private readonly failing = new Set<string>();
  private dueBefore = new Set<string>();

  constructor(
    private readonly around: Surroundings,
    private readonly loaded: Map<string, LoadedTenant>,
    private readonly load: (id: string) => Promise<LoadedTenant>,
  ) {
    this.stops = [
      repeat(Math.min(POLL, around.maxStaleness / 4), () => this.attempt("Polling the store", () => this.poll())),
      repeat(SWEEP, () => this.attempt("Looking for endings", () => this.sweep())),
      repeat(TIDY, () => this.attempt("Pruning logs", () => pruneTenants(around))),
      repeat(TIDY, () => this.attempt("Finishing erasures", () => finishErasures(around))),
      repeat(TIDY, () => this.attempt("Finishing drops", () => around.store.finishDrops())),
    ];
  }

  /** Milliseconds since the store last answered a poll. */
  get silence(): number {
    return performance.now() - this.heardAt;
  }

  /** The store's time. It errs late, by no more than the last poll took. */
  now(): Instant {
    return this.around.store.clock?.now() ?? performance.now() + this.clockOffset;
  }

  /** Asks for the heads of these tenants, and notes the store's time. */
  async ask(ids: readonly string[]) {
    const askedAt = performance.now();
    const { now, heads } = await this.around.store.heads(ids);
    [this.heardAt, this.clockOffset] = [askedAt, now - askedAt];
    return { now, heads, askedAt };
  }

  isInTouch(): boolean {
    const { store, maxStaleness } = this.around;
    return store.clock !== undefined || this.silence <= maxStaleness;
  }

  stop(): void {
    for (const stop of this.stops) stop();
  }

  /** One statement for all tenants. */
  private async poll(): Promise<void> {
    this.letGo();
    const tenants = [...this.loaded.values()];
    const { now, heads, askedAt } = await this.ask(tenants.map(({ id }) => id));
    for (const tenant of tenants) {
      // Not awaited, so that a large event in one tenant holds up no other.
      void this.attempt(`Following tenant "${tenant.id}"`, () =>
        tenant.observe(heads.get(tenant.id), { now, askedAt }),
      );
    }
  }

  private letGo(): void {
    for (const [id, tenant] of this.loaded) {
      if (tenant.replica.removed) this.loaded.delete(id);
      else if (tenant.leaveIfIdle()) {
        this.loaded.delete(id);
        this.around.tally.unloads++;
      }
    }
  }

  /** A tenant that is not in memory waits for one more sweep, in which a server that has it will have done the work. */
  private async sweep(): Promise<void> {
    const due = await this.around.store.due();
    const ours = due.filter((id) => this.loaded.has(id) || this.dueBefore.has(id));
    this.dueBefore = new Set(due);
    for (const id of ours) {
      await this.attempt(`Storing endings in tenant "${id}"`, async () => {
        const tenant = this.loaded.get(id) ?? (await this.load(id));
        await tenant.queue.settle().finally(() => {
          tenant.need.renew(AFTER_ENDINGS);
        });
      });
    }
  }

  private async attempt(what: string, work: () => Promise<void>): Promise<void> {
    const { around, failing } = this;
    const running = () => !around.halted;
    if (!running()) return;
    try {
      await work();
      if (failing.delete(what)) around.log.info({}, `${what} works again.`);
    } catch (error) {
      if (!running() || hasCode(error, "NOT_FOUND") || failing.has(what)) return;
      failing.add(what);
      if (hasCode(error, "UNAVAILABLE")) around.log.warn({}, `${what} failed. ${error.message}`);
      else around.log.error({ err: error }, `${what} failed.`);
    }
  }
}
