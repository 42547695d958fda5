import sortedBTree from "sorted-btree";
import { certain } from "../errors.js";
import { compareIds } from "../ids.js";

// The package is CommonJS. Node gives its exports as the default import; bundlers give its default export.
const BTree = (sortedBTree as Partial<typeof sortedBTree>).default ?? (sortedBTree as never);
type Tree<V> = InstanceType<typeof BTree<string, V>>;

const emptyTree = <V>(): Tree<V> => new BTree<string, V>(undefined, compareIds);

/** For each index, the keys under which a record is found. */
export type Indexes<R, I extends string> = Readonly<Record<I, (record: R) => readonly string[]>>;

/** The length keeps one key from being a prefix of another, whatever they hold. */
const prefixOf = (key: string) => `${key.length}:${key}`;

/** Records by id, with their indexes, in copy-on-write trees. Only a draft changes one, and only its own clone. */
export class Table<R extends { readonly id: string }, I extends string = never> {
  /** Another object after every change, so that what was derived from the table can tell. */
  version: object = {};

  private constructor(
    private readonly rows: Tree<R>,
    private readonly indexes: ReadonlyMap<string, { keysOf: (record: R) => readonly string[]; tree: Tree<string> }>,
  ) {}

  static empty<R extends { readonly id: string }, I extends string = never>(indexes?: Indexes<R, I>): Table<R, I> {
    const declared = Object.entries<(record: R) => readonly string[]>(indexes ?? {});
    return new Table(emptyTree(), new Map(declared.map(([name, keysOf]) => [name, { keysOf, tree: emptyTree() }])));
  }

  get size(): number {
    return this.rows.size;
  }

  get(id: string): R | undefined {
    return this.rows.get(id);
  }

  has(id: string): boolean {
    return this.rows.has(id);
  }

  /** By id. The list is a copy, so the table may change while it is read. */
  all(): R[] {
    return this.rows.valuesArray();
  }

  ids(): string[] {
    return this.rows.keysArray();
  }

  /** So many ids on either side of where this one is, or would be. */
  idsNear(id: string, count: number): string[] {
    if (this.size <= 2 * count) return this.ids();
    const found: string[] = [];
    for (const side of [this.rows.entriesReversed(id, undefined, true), this.rows.entries(id)]) {
      const most = found.length + count;
      for (const [each] of side) if (found.push(each) === most) break;
    }
    return found.sort();
  }

  /** The records that an index has under a key, by id. */
  where(index: I, key: string): R[] {
    const prefix = prefixOf(key);
    const found: R[] = [];
    const { tree } = this.index(index);
    if (tree.size === 0) return found;
    for (const [entry, id] of tree.entries(prefix)) {
      if (!entry.startsWith(prefix)) break;
      found.push(certain(this.rows.get(id), "an indexed record"));
    }
    return found;
  }

  /** The record with the least key in an index whose keys are all of one length. */
  first(index: I): R | undefined {
    const { tree } = this.index(index);
    const entry = tree.minKey();
    return entry === undefined ? undefined : this.rows.get(certain(tree.get(entry), "an index entry"));
  }

  clone(): Table<R, I> {
    const indexes = [...this.indexes].map(
      ([name, { keysOf, tree }]) => [name, { keysOf, tree: tree.clone() }] as const,
    );
    return new Table(this.rows.clone(), new Map(indexes));
  }

  /** Sets or, with undefined, deletes the record under an id. */
  write(id: string, record: R | undefined): void {
    const old = this.rows.get(id);
    for (const { keysOf, tree } of this.indexes.values()) {
      const before = old ? keysOf(old) : [];
      const after = record ? keysOf(record) : [];
      if (before.length === after.length && before.every((key, i) => key === after[i])) continue;
      for (const key of before) tree.delete(prefixOf(key) + id);
      for (const key of after) tree.set(prefixOf(key) + id, id);
    }
    if (record) this.rows.set(id, record);
    else this.rows.delete(id);
    this.version = {};
  }

  private index(name: I) {
    return certain(this.indexes.get(name), `the index ${name}`);
  }
}
