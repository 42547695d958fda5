export type Ids = ReadonlySet<string>;

export const without = (ids: Iterable<string>, gone: Ids) => new Set([...ids].filter((id) => !gone.has(id)));
export const within = (ids: Iterable<string>, kept: Ids) => new Set([...ids].filter((id) => kept.has(id)));
export const isSubset = (ids: Iterable<string>, of: Ids) => [...ids].every((id) => of.has(id));
export const meets = (ids: Iterable<string>, others: Ids) => [...ids].some((id) => others.has(id));

export function union(lists: Iterable<Iterable<string>>) {
  const all = new Set<string>();
  for (const list of lists) for (const id of list) all.add(id);
  return all;
}

/** The ids, and all that is found from them. */
export function closure(ids: Iterable<string>, next: (id: string) => Iterable<string>) {
  const found = new Set(ids);
  for (const id of found) for (const other of next(id)) found.add(other);
  return found;
}

/** Remembers answers about a world, which never changes. */
export function remembered<W extends object, K, V>(answer: (world: W, key: K) => V) {
  const worlds = new WeakMap<W, Map<K, V>>();
  return (world: W, key: K): V => {
    let known = worlds.get(world);
    if (!known) worlds.set(world, (known = new Map()));
    if (!known.has(key)) known.set(key, answer(world, key));
    return known.get(key)!;
  };
}
