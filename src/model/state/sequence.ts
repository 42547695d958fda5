import { compareIds } from "../ids.js";
import { filtered, type Work } from "../work.js";

interface Identified {
  readonly id: string;
}

/** Records in the order of their ids, which can be read from any point without reading those before it. */
export interface Sequence<R> {
  /** Those after an id, which need not be among them; with null, all. */
  after(id: string | null): Iterable<R>;
  /** If it is known without reading them. */
  readonly size?: number;
}

/** The records of a sequence that pass a test. It is asked only of those that are read. */
export interface Listing<R> {
  readonly among: Sequence<R>;
  readonly keeps?: ((record: R) => boolean) | undefined;
}

/** Of a list that is sorted by id. */
export function sequenceOf<R extends Identified>(records: readonly R[]): Sequence<R> {
  return {
    size: records.length,
    after: (id) => (id === null ? records : records.slice(records.findLastIndex((each) => each.id <= id) + 1)),
  };
}

function* interleaved<R extends Identified>(first: Iterable<R>, second: Iterable<R>): Generator<R> {
  const [left, right] = [first[Symbol.iterator](), second[Symbol.iterator]()];
  let [a, b] = [left.next(), right.next()];
  while (!a.done || !b.done) {
    const order = a.done ? 1 : b.done ? -1 : compareIds(a.value.id, b.value.id);
    yield (order <= 0 ? a.value : b.value) as R;
    if (order <= 0) a = left.next();
    if (order >= 0) b = right.next();
  }
}

/** What is in any of them, once. */
export function merged<R extends Identified>(sequences: readonly Sequence<R>[]): Sequence<R> {
  const some = sequences.filter(({ size }) => size !== 0);
  if (some.length <= 1) return some[0] ?? sequenceOf([]);
  const half = some.length >> 1;
  const [first, second] = [merged(some.slice(0, half)), merged(some.slice(half))];
  return { after: (id) => interleaved(first.after(id), second.after(id)) };
}

export function narrowed<R>({ among, keeps }: Listing<R>, test: ((record: R) => boolean) | undefined): Listing<R> {
  return { among, keeps: keeps && test ? (record) => test(record) && keeps(record) : (keeps ?? test) };
}

export function allIn<R>({ among, keeps = () => true }: Listing<R>): Work<R[]> {
  return filtered(among.after(null), keeps);
}
