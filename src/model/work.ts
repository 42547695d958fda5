/**
 * A computation that may be long. It yields wherever it can be put down, so that whoever runs it can answer checks in
 * between. That is safe because it works on states, which never change, and on drafts that nobody else sees.
 */
export type Work<Result = void> = Generator<undefined, Result, undefined>;

/** Runs it to its end without a pause. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export function* each<Item>(items: Iterable<Item>, step: (item: Item) => void): Work {
  for (const item of items) {
    step(item);
    yield;
  }
}

export function* flatMapped<Item, Made>(items: Iterable<Item>, step: (item: Item) => readonly Made[]): Work<Made[]> {
  const all: Made[] = [];
  for (const item of items) {
    for (const made of step(item)) all.push(made);
    yield;
  }
  return all;
}

export function filtered<Item>(items: Iterable<Item>, test: (item: Item) => boolean): Work<Item[]> {
  return flatMapped(items, (item) => (test(item) ? [item] : []));
}

const SORTED_AT_ONCE = 1_000;

export function* sorted<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): Work<Item[]> {
  if (items.length <= SORTED_AT_ONCE) return items.toSorted(compare);
  const half = items.length >> 1;
  const first = yield* sorted(items.slice(0, half), compare);
  yield;
  const second = yield* sorted(items.slice(half), compare);
  yield;
  // JavaScript's sort only has to merge two runs.
  return first.concat(second).sort(compare);
}
