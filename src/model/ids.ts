/** JavaScript's own order of strings, which is the order of every list of ids. */
export function compareIds(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function byId(a: { readonly id: string }, b: { readonly id: string }): number {
  return compareIds(a.id, b.id);
}

/** Each once, in order: how records keep their lists. */
export function sortedIds(ids: Iterable<string>): string[] {
  return [...new Set(ids)].sort();
}

export function without(ids: readonly string[], dropped: Iterable<string>): string[] {
  if (ids.length === 0) return [];
  const gone = new Set(dropped);
  return ids.filter((id) => !gone.has(id));
}
