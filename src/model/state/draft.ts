import { Catalogue } from "../catalogue/catalogue.js";
import { compact } from "../grants/compact.js";
import type { Grant, Receipt } from "../grants/records.js";
import { same } from "../json.js";
import type { Use } from "../usage/records.js";
import { each, type Work } from "../work.js";
import type { Cause, Change, LiveTableName, Records } from "./change.js";
import type { State } from "./state.js";
import type { Table } from "./table.js";

type AnyRecord = Records[LiveTableName];
type Working = { -readonly [K in keyof State]: State[K] };

const CATALOGUE_TABLES: ReadonlySet<LiveTableName> = new Set(["permissions", "abilities", "roles"]);

const kept = (table: LiveTableName, record: AnyRecord) => (table === "grants" ? compact(record as Grant) : record);

/** The next state in the making. `put` and `remove` are the only ways to change one, and they record the change. */
export class Draft {
  /** Recorded with each change from here on. */
  cause: Cause = "COMMAND";

  private readonly working: Working;
  private readonly cloned = new Set<LiveTableName>();
  private readonly net = new Map<string, Change>();
  private unsettled: Change[] = [];

  constructor(readonly base: State) {
    this.working = { ...base };
  }

  /** The state as changed so far. It is one object, which follows the draft. */
  get state(): State {
    return this.working;
  }

  put<T extends LiveTableName>(table: T, record: Records[T]): void {
    this.change(table, record.id, kept(table, record));
  }

  remove(table: Exclude<LiveTableName, "grants" | "uses">, id: string): void {
    this.change(table, id, null);
  }

  putReceipt(receipt: Receipt): void {
    const change = { table: "receipts", key: receipt.id, before: null, after: receipt, cause: this.cause } as const;
    this.net.set(`receipts:${receipt.id}`, change);
  }

  /** Sets a record as it was stored, and records nothing. */
  restore(table: LiveTableName, id: string, record: AnyRecord | null): void {
    this.write(table, id, record && kept(table, record));
  }

  /** A number greater than any given before in this tenant. */
  nextKey(): number {
    const value = (this.working.counters.get("key")?.value ?? 0) + 1;
    this.put("counters", { id: "key", value });
    return value;
  }

  /** The changes since the last call, one for each `put` or `remove`. */
  takeUnsettled(): Change[] {
    const changes = this.unsettled;
    this.unsettled = [];
    return changes;
  }

  /** One change for each record that differs from the base. */
  changes(): Change[] {
    return [...this.net.values()];
  }

  /** The state as it stands, which later changes to the draft leave alone. */
  finish(): State {
    this.cloned.clear();
    return { ...this.working };
  }

  private write(table: LiveTableName, id: string, record: AnyRecord | null): void {
    if (!this.cloned.has(table)) {
      Object.assign(this.working, { [table]: this.working[table].clone() });
      this.cloned.add(table);
    }
    const over =
      record === null ||
      (table === "grants" && (record as Grant).state === "ENDED") ||
      (table === "uses" && !(record as Use).open);
    (this.working[table] as unknown as Table<AnyRecord>).write(id, over ? undefined : record);
    if (CATALOGUE_TABLES.has(table)) this.working.catalogue = new Catalogue(this.working);
  }

  private change(table: LiveTableName, key: string, after: AnyRecord | null): void {
    const before = this.working[table].get(key) ?? null;
    if (same(before, after)) return;
    this.write(table, key, after);
    const change = { table, key, before, after, cause: this.cause } as Change;
    const place = `${table}:${key}`;
    const first = this.net.get(place);
    if (!first) this.net.set(place, change);
    else if (same(first.before, after)) this.net.delete(place);
    else this.net.set(place, { ...change, before: first.before } as Change);
    this.unsettled.push(change);
  }
}

/** The state after changes that were made elsewhere. No rule is run: they are already settled. */
export function* applyChanges(state: State, changes: Iterable<Change>): Work<State> {
  const draft = new Draft(state);
  yield* each(changes, ({ table, key, after }) => {
    if (table !== "receipts") draft.restore(table, key, after);
  });
  return draft.finish();
}
