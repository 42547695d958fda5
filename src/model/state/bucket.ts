import { sequenceOf, type Sequence } from "./sequence.js";
import { isTree, treeOf, type Tree } from "./tree.js";

interface Identified {
  readonly id: string;
}

/** The records that an index has under one key, by id: one, a few, or many. It never changes. */
export type Bucket<R> = R | R[] | Tree<R>;

const MOST_LISTED = 32;

/** A new list. */
export function recordsIn<R extends Identified>(bucket: Bucket<R> | undefined): R[] {
  if (!bucket) return [];
  if (Array.isArray(bucket)) return bucket.slice();
  return isTree<R>(bucket) ? bucket.valuesArray() : [bucket];
}

export function sequenceIn<R extends Identified>(bucket: Bucket<R> | undefined): Sequence<R> {
  if (!bucket || !isTree<R>(bucket)) return sequenceOf(recordsIn(bucket));
  return {
    size: bucket.size,
    *after(id) {
      for (const [key, record] of bucket.entries(id ?? undefined)) if (key !== id) yield record;
    },
  };
}

export function firstIn<R extends Identified>(bucket: Bucket<R> | undefined): R | undefined {
  return bucket && isTree<R>(bucket) ? bucket.toArray(1)[0]?.[1] : recordsIn(bucket)[0];
}

/** With this record under an id or, if it is undefined, with none. */
export function bucketWith<R extends Identified>(
  bucket: Bucket<R> | undefined,
  id: string,
  record: R | undefined,
): Bucket<R> | undefined {
  if (!bucket) return record;
  if (isTree<R>(bucket)) {
    const tree = record ? bucket.with(id, record, true) : bucket.without(id);
    return tree.size > 0 ? tree : undefined;
  }
  const old = Array.isArray(bucket) ? bucket : [bucket];
  const place = old.findLastIndex((each) => each.id < id) + 1;
  const replaced = old[place]?.id === id ? 1 : 0;
  const records = record ? old.toSpliced(place, replaced, record) : old.toSpliced(place, replaced);
  if (records.length <= 1) return records[0];
  return records.length > MOST_LISTED ? treeOf(records.map((each) => [each.id, each])) : records;
}
