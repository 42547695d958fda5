import { certain } from "../errors.js";
import { without } from "../ids.js";
import { bucketWith, firstIn, recordsIn, sequenceIn, type Bucket } from "./bucket.js";
import type { Sequence } from "./sequence.js";
import { treeOf, type Tree } from "./tree.js";

/** For each index, the keys under which a record is found. */
export type Indexes<R, I extends string> = Readonly<Record<I, (record: R) => readonly string[]>>;

/** Records by id, with their indexes, in copy-on-write trees. Only a draft changes one, and only its own clone. */
export class Table<R extends { readonly id: string }, I extends string = never> {
  /** Another object after every change, so that what was derived from the table can tell. */
  version: object = {};

  private constructor(
    private readonly rows: Tree<R>,
    private readonly indexes: ReadonlyMap<string, { keysOf: (record: R) => readonly string[]; tree: Tree<Bucket<R>> }>,
  ) {}

  static empty<R extends { readonly id: string }, I extends string = never>(indexes?: Indexes<R, I>): Table<R, I> {
    const declared = Object.entries<(record: R) => readonly string[]>(indexes ?? {});
    return new Table<R, I>(treeOf(), new Map(declared.map(([name, keysOf]) => [name, { keysOf, tree: treeOf() }])));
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
    return recordsIn(this.index(index).tree.get(key));
  }

  /** `all`, without the copy: only for a table that no longer changes. */
  sequence(): Sequence<R> {
    return sequenceIn<R>(this.rows);
  }

  /** `where`, without the copy. */
  sequenceWhere(index: I, key: string): Sequence<R> {
    return sequenceIn(this.index(index).tree.get(key));
  }

  /** The first record under the least key of an index. */
  first(index: I): R | undefined {
    const { tree } = this.index(index);
    const key = tree.minKey();
    return key === undefined ? undefined : firstIn(tree.get(key));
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
      const place = (key: string, entry: R | undefined) => {
        const bucket = bucketWith(tree.get(key), id, entry);
        if (bucket) tree.set(key, bucket);
        else tree.delete(key);
      };
      const keys = record ? keysOf(record) : [];
      if (old) for (const key of without(keysOf(old), keys)) place(key, undefined);
      for (const key of keys) place(key, record);
    }
    if (record) this.rows.set(id, record);
    else this.rows.delete(id);
    this.version = {};
  }

  private index(name: I) {
    return certain(this.indexes.get(name), `the index ${name}`);
  }
}
