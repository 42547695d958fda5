import { COMMAND_NAMES, LocumError, nextDue, type ApiKey, type Command } from "../model/index.js";
import type { Clock, Graph, Head } from "../store/index.js";
import { backUp } from "./backup/backup.js";
import { TenantHistory } from "./history/history.js";
import { notInLog } from "./history/horizon.js";
import { copyInput, copyInSteps } from "./input-copy.js";
import { isSecretOf, newKey } from "./keys.js";
import type { Loaded } from "./loading.js";
import { Need } from "./need.js";
import { Replica } from "./replica.js";
import { parseRevision } from "./revision.js";
import { inSlices } from "./slices.js";
import type { Snapshot } from "./snapshot.js";
import { DEFAULT_TENANT, mustBeRunning, type Surroundings } from "./surroundings.js";
import type { Reading } from "./tenant-clock.js";
import type { Caller, KeyInput, Limits, Outcome, Tenant, WriteOptions } from "./types.js";
import { WriteQueue } from "./write-queue.js";

const normal = (id: string) => id.normalize("NFC");

/** A tenant that this engine has loaded. */
export class LoadedTenant implements Tenant {
  readonly limits: Limits;
  readonly replica: Replica;
  readonly queue: WriteQueue;
  readonly need: Need;
  readonly history: TenantHistory;
  private hasLeft = false;
  private refreshing: Promise<void> = Promise.resolve();
  private nextRefresh: Promise<void> | undefined;
  private following = false;
  private recovering = false;

  constructor(
    readonly id: string,
    private readonly around: Surroundings,
    loaded: Loaded,
    clock: Clock | undefined,
  ) {
    this.limits = around.limits;
    this.replica = new Replica(id, around, loaded, clock);
    this.queue = new WriteQueue(this.replica, around);
    this.history = new TenantHistory(this, around);
    // A clock that was injected could not be had again. Most servers have only the default tenant, and the first request
    // of the morning must not wait for it.
    this.need = new Need(clock || id === DEFAULT_TENANT ? Infinity : around.maxTenantIdle);
  }

  hold(): () => void {
    return this.need.hold();
  }

  /** If it says true, the copy answers no more, since nothing will keep it fresh. */
  leaveIfIdle(): boolean {
    return (this.hasLeft = this.need.isOver && !this.queue.isBusy);
  }

  snapshot(): Snapshot {
    if (this.hasLeft) this.mustBeRunning();
    return this.replica.snapshot();
  }

  isAvailable(): boolean {
    try {
      this.snapshot();
      return true;
    } catch (error) {
      if (error instanceof LocumError) return false;
      throw error;
    }
  }

  async atLeast(text: string): Promise<Snapshot> {
    const wanted = parseRevision(text);
    const { replica } = this;
    if (replica.remembers(wanted)) return this.snapshot();
    await this.refresh();
    const known =
      replica.remembers(wanted) ||
      (wanted.revision <= replica.revision.revision &&
        (await this.around.store.log(this.id).tokenOf(wanted.revision)) === wanted.token);
    if (known) return this.snapshot();
    throw await notInLog(this.around.store.annals(this.id), this.id, wanted);
  }

  async write(caller: Caller, command: Command, options: WriteOptions = {}): Promise<Outcome> {
    const { tally } = this.around;
    const began = performance.now();
    try {
      const outcome = await this.submit(caller, command, options);
      if (command.name === "eraseUser" && outcome.ok && !options.dryRun) await this.history.erase(outcome.revision);
      tally.writes[outcome.ok ? "ok" : "refused"]++;
      return outcome;
    } catch (error) {
      tally.writes.failed++;
      throw error;
    } finally {
      tally.writeSeconds += (performance.now() - began) / 1000;
      this.need.renew();
    }
  }

  async createKey(caller: Caller, input: KeyInput): ReturnType<Tenant["createKey"]> {
    const { id, secret, hash } = newKey(this.id);
    const outcome = await this.write(caller, { name: "createKey", input: { ...input, id, hash } });
    return outcome.ok ? { outcome, key: { id, secret } } : { outcome };
  }

  async findKey(id: string, secret: string): Promise<ApiKey | undefined> {
    // It may have been made on another server since the last poll.
    if (!this.snapshot().state.keys.has(id)) await this.refresh();
    const { state, now } = this.snapshot();
    const key = state.keys.get(id);
    return key && isSecretOf(secret, key.hash) && now < (key.until ?? Infinity) ? key : undefined;
  }

  graph({ now }: Snapshot): Graph {
    const graph = this.around.store.graph(this.id);
    const ready = async () => {
      this.mustBeRunning();
      if ((nextDue(this.replica.state) ?? Infinity) <= now) await this.queue.settle();
      return graph;
    };
    return {
      grants: async (ids) => (await ready()).grants(ids.map(normal)),
      pastUses: async (ids) => (await ready()).pastUses(ids.map(normal)),
      paths: async (ids) => (await ready()).paths(ids.map(normal)),
      depths: async (ids) => (await ready()).depths(ids.map(normal)),
      widths: async (ids) => (await ready()).widths(ids.map(normal)),
      heights: async (ids) => (await ready()).heights(ids.map(normal)),
      cascades: async (requests) =>
        (await ready()).cascades(requests.map((each) => ({ ...each, id: normal(each.id) }))),
    };
  }

  async *backup(): AsyncGenerator<Buffer, void> {
    this.mustBeRunning();
    yield* backUp(this.around, this.replica);
  }

  /** Takes in what a poll saw, unless it is still busy with the last. */
  async observe(head: Head | undefined, reading: Reading): Promise<void> {
    if (this.following) return;
    this.following = true;
    const followed = await this.replica.follow(head, reading).finally(() => (this.following = false));
    // The lock can be long in coming, and polls go on meanwhile.
    if (followed || this.recovering) return;
    this.recovering = true;
    await this.queue.settle().finally(() => (this.recovering = false));
  }

  private async submit(
    caller: Caller,
    { name, input }: Command,
    { dryRun = false, unlimited, untouched }: WriteOptions,
  ) {
    const isLong = untouched && name === "applyPolicy";
    const copy = isLong ? await inSlices(copyInSteps(input, this.limits)) : copyInput(input, this.limits);
    this.mustBeRunning();
    if (!COMMAND_NAMES.includes(name)) throw new LocumError("INVALID", `There is no command "${name}".`);
    const { actor, user, key, actingFor = null } = caller;
    return this.queue.submit({
      caller: {
        actor: actor === null ? null : normal(actor),
        user: user === null ? null : normal(user),
        key,
        actingFor: actingFor === null ? null : normal(actingFor),
      },
      name,
      dryRun,
      limits: dryRun && unlimited ? { ...this.limits, recordsPerWrite: Infinity } : this.limits,
      ...copy,
    });
  }

  /** Takes in all that was committed before the call. Callers who come while the store is being asked share the next. */
  private refresh(): Promise<void> {
    return (this.nextRefresh ??= this.refreshing.then(() => {
      this.nextRefresh = undefined;
      const refresh = this.askAndFollow().finally(this.hold());
      this.refreshing = refresh.catch(() => undefined);
      return refresh;
    }));
  }

  private async askAndFollow(): Promise<void> {
    this.mustBeRunning();
    const askedAt = performance.now();
    const { now, heads } = await this.around.store.heads([this.id]);
    if (!(await this.replica.follow(heads.get(this.id), { now, askedAt }))) await this.queue.settle();
  }

  private mustBeRunning(): void {
    mustBeRunning(this.around);
    if (this.replica.removed) throw this.replica.remove();
    if (this.hasLeft)
      throw new LocumError("UNAVAILABLE", `Tenant "${this.id}" was idle, and has left memory. Try again.`);
  }
}
