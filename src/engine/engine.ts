import { setTimeout as sleep } from "node:timers/promises";
import { emptyState, LocumError, refusal, refused, type Refusal } from "../model/index.js";
import { firstHead, MemoryStore, openNeo4jStore, traverse } from "../store/index.js";
import type { Bytes } from "./backup/file.js";
import { loadUnlessRestoring, restoreTenant, type BackupSummary } from "./backup/restore.js";
import { firstEvent } from "./events.js";
import { parseSecret } from "./keys.js";
import type { Loaded } from "./loading.js";
import { formatRevision } from "./revision.js";
import { limitsFrom } from "./settings.js";
import { Snapshot } from "./snapshot.js";
import { DEFAULT_TENANT, hasCode, mustBeRunning, noSuchTenant, type Surroundings } from "./surroundings.js";
import { LoadedTenant } from "./tenant.js";
import type { Engine, EngineOptions, Limits, Logger, Outcome, TenantOptions } from "./types.js";
import { emptyTally, type Vitals } from "./vitals.js";
import { Watch } from "./watch.js";

const MAX_STALENESS = 10_000;
const BEGINNING = { attempts: 10, pause: 250 };
const NO_REVISION = formatRevision({ revision: 0, token: "0".repeat(24) });
const SILENT: Logger = { info: () => undefined, warn: () => undefined, error: () => undefined };

const isTenantId = (id: unknown) => typeof id === "string" && /^[a-z0-9-]{1,63}$/.test(id);

class OpenEngine implements Engine {
  readonly limits: Limits;
  private readonly loaded = new Map<string, LoadedTenant>();
  private readonly loading = new Map<string, Promise<LoadedTenant>>();
  private readonly watch: Watch;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly ownsStore: boolean,
  ) {
    this.limits = around.limits;
    this.watch = new Watch(around, this.loaded, (id) => this.load(id, {}));
  }

  /** A Neo4j that has just started can be slower than a poll allows, and that must not fail a server's start. */
  async begin(makeDefault: boolean): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        const { heads } = await this.watch.ask([DEFAULT_TENANT]);
        if (makeDefault && !heads.has(DEFAULT_TENANT)) await this.createTenant(DEFAULT_TENANT);
        return;
      } catch (error) {
        if (attempt === BEGINNING.attempts || !hasCode(error, "UNAVAILABLE", "OUTCOME_UNKNOWN")) throw error;
        await sleep(BEGINNING.pause);
      }
    }
  }

  async tenant(id: string, options: TenantOptions = {}): Promise<LoadedTenant> {
    mustBeRunning(this.around);
    const tenant = this.inMemory(id) ?? (await this.load(id, options));
    tenant.need.renew();
    return tenant;
  }

  async createTenant(id: string, { clock }: TenantOptions = {}): Promise<Outcome> {
    mustBeRunning(this.around);
    if (!isTenantId(id)) {
      return this.bare(
        refusal("INVALID", "A tenant's id is 1 to 63 of the letters a to z, digits and hyphens.", { path: ["id"] }),
      );
    }
    const { store } = this.around;
    const askedAt = performance.now();
    const { now } = await store.heads([]);
    const event = firstEvent(id, Math.floor(clock ? clock.now() : now));
    if (!(await store.create(id, event, clock !== undefined))) {
      return this.bare(
        refusal("ALREADY_EXISTS", `There is a tenant "${id}" already. Choose another id.`, { path: ["id"] }),
      );
    }
    const head = firstHead(event, clock !== undefined);
    const tenant = this.keep(id, { head, state: emptyState(), now, askedAt }, { clock });
    tenant.need.renew();
    const snapshot = tenant.replica.view(head, emptyState(), head.at);
    return { ...this.bare(), revision: snapshot.revision, snapshot, graph: tenant.graph(snapshot) };
  }

  async removeTenant(id: string): Promise<Outcome> {
    mustBeRunning(this.around);
    if (id === DEFAULT_TENANT) {
      return this.bare(refusal("INVALID", `The tenant "${id}" cannot be removed.`, { path: ["id"] }));
    }
    const known = this.loaded.get(id);
    const dropped = isTenantId(id) && (await this.around.store.drop(id));
    known?.replica.remove();
    return dropped ? this.bare() : this.bare(refusal("NOT_FOUND", noSuchTenant(id).message, { path: ["id"] }));
  }

  async restore(id: string, backup: Bytes, options: TenantOptions = {}): Promise<BackupSummary> {
    const empty = await this.tenant(id, options);
    const { summary, loaded } = await restoreTenant(this.around, id, backup, () => {
      empty.replica.remove();
      this.loaded.get(id)?.replica.remove();
    });
    this.keep(id, loaded, options).need.renew();
    return summary;
  }

  async findKey(secret: string) {
    const named = parseSecret(secret);
    if (!named) return undefined;
    // The second try is for a tenant that turns out to have been removed and made again.
    for (let attempt = 0; attempt < 2; attempt++) {
      try {
        const tenant = await this.tenant(named.tenant);
        const key = await tenant.findKey(named.id, secret);
        return key && { tenant, key };
      } catch (error) {
        if (!hasCode(error, "NOT_FOUND")) throw error;
      }
    }
    return undefined;
  }

  now(): number {
    return this.watch.now();
  }

  isReady(): boolean {
    return !this.around.halted && this.watch.isInTouch();
  }

  vitals(): Vitals {
    const tenants = [...this.loaded.values()].filter(({ replica }) => !replica.removed);
    const total = (of: (tenant: LoadedTenant) => number) => tenants.reduce((sum, each) => sum + of(each), 0);
    return {
      ...this.around.tally,
      tenants: tenants.length,
      grants: total(({ replica }) => replica.state.grants.size),
      queuedWrites: total(({ queue }) => queue.waiting.writes),
      queuedBytes: total(({ queue }) => queue.waiting.bytes),
      silenceSeconds: this.watch.silence / 1000,
      unavailableTenants: total((tenant) => (tenant.isAvailable() ? 0 : 1)),
    };
  }

  close(): Promise<void> {
    return (this.closing ??= this.drainAndClose());
  }

  private async drainAndClose(): Promise<void> {
    this.around.halted = new LocumError("UNAVAILABLE", "Locum has been closed.");
    this.watch.stop();
    await Promise.all([...this.loaded.values()].map(({ queue }) => queue.drained()));
    if (this.ownsStore) await this.around.store.close();
  }

  private inMemory(id: string): LoadedTenant | undefined {
    const known = this.loaded.get(id);
    return known?.replica.removed ? undefined : known;
  }

  private load(id: string, options: TenantOptions): Promise<LoadedTenant> {
    if (!isTenantId(id)) throw noSuchTenant(id);
    let loading = this.loading.get(id);
    if (!loading) {
      loading = loadUnlessRestoring(this.around, id)
        .then((loaded) => this.keep(id, loaded, options))
        .finally(() => this.loading.delete(id));
      this.loading.set(id, loading);
    }
    return loading;
  }

  /** One tenant has one copy here, though it may have been made and loaded at the same time. */
  private keep(id: string, loaded: Loaded, { clock }: TenantOptions): LoadedTenant {
    const known = this.loaded.get(id);
    if (known?.replica.origin === loaded.head.origin && !known.replica.removed) return known;
    known?.replica.remove();
    const tenant = new LoadedTenant(id, this.around, loaded, clock);
    this.loaded.set(id, tenant);
    this.around.tally.loads++;
    return tenant;
  }

  /** The outcome of what happens outside any tenant. */
  private bare(...refusals: Refusal[]): Outcome {
    const snapshot = Snapshot.of(emptyState(), NO_REVISION, Date.now(), this.limits);
    const graph = traverse(snapshot.state);
    const { state, ...said } = refused(snapshot.state, refusals);
    return { ...said, ok: refusals.length === 0, revision: NO_REVISION, snapshot, graph };
  }
}

/** Connects, and migrates the database. Throws UNAVAILABLE, with one line for a person, if it cannot. */
export async function openEngine(options: EngineOptions = {}): Promise<Engine> {
  const { neo4j, maxStaleness = MAX_STALENESS, maxTenantIdle = Infinity, log = SILENT, makeDefault = true } = options;
  const { retention, keepLog = true } = options;
  const limits = limitsFrom(options.limits);
  if (!(maxStaleness > 0)) throw new LocumError("INVALID", "The greatest staleness must be above 0.");
  const store =
    options.store ?? (neo4j ? await openNeo4jStore(neo4j, options.onStatement) : new MemoryStore({ keepLog }));
  const engine = new OpenEngine(
    { store, limits, maxStaleness, maxTenantIdle, retention, tally: emptyTally(), log, halted: undefined },
    !options.store,
  );
  try {
    await engine.begin(makeDefault);
    return engine;
  } catch (error) {
    await engine.close();
    throw error;
  }
}
