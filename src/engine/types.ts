import { MODEL_LIMITS, type ApiKey, type Command, type Execution, type ModelLimits } from "../model/index.js";
import type { Clock, Graph, Neo4jSettings, StatementListener, Store } from "../store/index.js";
import type { Bytes } from "./backup/file.js";
import type { BackupSummary } from "./backup/restore.js";
import type { TenantHistory } from "./history/history.js";
import type { Snapshot } from "./snapshot.js";
import type { Vitals } from "./vitals.js";

export interface Caller {
  /** Who signed in. Null is the operator. */
  readonly actor: string | null;
  /** Whom they are treated as. Null is the operator. */
  readonly user: string | null;
  /** The id of the API key that they signed in with. */
  readonly key: string | null;
  /** The person for whom an agent has signed in. It then has what that person lent it, and nothing else. */
  readonly actingFor?: string | null;
}

export const OPERATOR: Caller = { actor: null, user: null, key: null };

export interface Limits extends ModelLimits {
  /** Writes that may wait in one tenant's queue. */
  readonly queuedWrites: number;
  /** Roughly the length, as JSON, of their inputs together. The write that passes it is still taken. */
  readonly queuedBytes: number;
}

export const LIMITS: Limits = { ...MODEL_LIMITS, queuedWrites: 10_000, queuedBytes: 64 * 1024 * 1024 };

export type Logger = Readonly<Record<"info" | "warn" | "error", (fields: object, message: string) => void>>;

export interface EngineOptions {
  /** Without it, and without `store`, tenants are kept in memory. */
  readonly neo4j?: Neo4jSettings | undefined;
  /** A store that is open already, which several engines can share. Closing the engine leaves it open. */
  readonly store?: Store | undefined;
  readonly limits?: Partial<Limits> | undefined;
  /** How many milliseconds a tenant goes on answering without word from Neo4j. */
  readonly maxStaleness?: number | undefined;
  /** How many milliseconds a tenant that nobody uses or holds stays in memory. For ever if left out. */
  readonly maxTenantIdle?: number | undefined;
  /** How many milliseconds the events of every tenant in the store are kept. For ever if left out. */
  readonly retention?: number | undefined;
  /** Whether tenants that are kept in memory have a log, which grows with every write. True if left out. */
  readonly keepLog?: boolean | undefined;
  readonly log?: Logger | undefined;
  /** Whether to make the tenant `default` if it is missing. True if left out. */
  readonly makeDefault?: boolean | undefined;
  readonly onStatement?: StatementListener | undefined;
}

export interface TenantOptions {
  /** The clock of a throwaway tenant. Opened without one, such a tenant's time stands at its last event. */
  readonly clock?: Clock | undefined;
}

export interface Engine {
  readonly limits: Limits;
  /** Loads it on first use, which is also when `clock` is taken. Throws NOT_FOUND. */
  tenant(id: string, options?: TenantOptions): Promise<Tenant>;
  /** With a clock it makes a throwaway tenant, which no sweep touches. */
  createTenant(id: string, options?: TenantOptions): Promise<Outcome>;
  removeTenant(id: string): Promise<Outcome>;
  /** Fills a tenant that is at revision 0. Throws INVALID for any other, and for a file that cannot be trusted. */
  restore(id: string, backup: Bytes, options?: TenantOptions): Promise<BackupSummary>;
  /** Undefined if the secret is unknown, revoked or past its `until`. */
  findKey(secret: string): Promise<{ tenant: Tenant; key: ApiKey } | undefined>;
  isReady(): boolean;
  /** The time by the store's clock, since this machine's may be wrong. A tenant's own is its snapshot's. */
  now(): number;
  vitals(): Vitals;
  /** Waits for the writes that are queued. */
  close(): Promise<void>;
}

export interface WriteOptions {
  readonly dryRun?: boolean | undefined;
  /** For a dry run only: lifts the limit on records, to judge a policy that will be applied in parts. */
  readonly unlimited?: boolean | undefined;
  /** The caller leaves the input alone until the write is over, so a large one need not be copied in one go. */
  readonly untouched?: boolean | undefined;
}

export interface KeyInput {
  readonly user: string;
  readonly name?: string | null | undefined;
  readonly until?: string | Date | null | undefined;
}

export interface Tenant {
  readonly id: string;
  readonly limits: Limits;
  readonly history: TenantHistory;
  /** Keeps it in memory until the release is called. One that has left is UNAVAILABLE: ask the engine for it again. */
  hold(): () => void;
  /** The tenant now. Throws UNAVAILABLE if it may be stale, and NOT_FOUND once it is removed. */
  snapshot(): Snapshot;
  /** Throws INVALID for text that is no revision, and REVISION_UNKNOWN for one that is not in this tenant's history. */
  atLeast(revision: string): Promise<Snapshot>;
  write(caller: Caller, command: Command, options?: WriteOptions): Promise<Outcome>;
  createKey(caller: Caller, input: KeyInput): Promise<{ outcome: Outcome; key?: { id: string; secret: string } }>;
  /** The store's traversal: at least as fresh as the snapshot, with what had ended by then stored first. */
  graph(snapshot: Snapshot): Graph;
  /** The tenant and its history at one revision, as pieces of a file. It does not ask who is reading. */
  backup(): AsyncGenerator<Buffer, void>;
}

export interface Outcome extends Omit<Execution, "state"> {
  readonly ok: boolean;
  readonly revision: string;
  /** Just after the write; for a dry run, as it would be. */
  readonly snapshot: Snapshot;
  /** For a dry run, of the state as it would be. */
  readonly graph: Graph;
}
