/** One cycle for each edge that closes one, as the ids along it, with the first again at the end. */
export function cycles(edges: ReadonlyMap<string, ReadonlyMap<string, unknown>>): string[][] {
  const found: string[][] = [];
  const seen = new Set<string>();
  // An explicit stack, since a hierarchy may be deeper than the call stack.
  const path: { id: string; next: Iterator<string, undefined> }[] = [];
  const onPath = new Map<string, number>();
  const enter = (id: string) => {
    seen.add(id);
    onPath.set(id, path.length);
    path.push({ id, next: (edges.get(id) ?? new Map<string, unknown>()).keys() });
  };
  for (const start of edges.keys()) {
    if (!seen.has(start)) enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const { value: id } = top.next.next();
      if (id === undefined) {
        onPath.delete(top.id);
        path.pop();
      } else if (onPath.has(id)) found.push([...path.slice(onPath.get(id)).map((step) => step.id), id]);
      else if (!seen.has(id)) enter(id);
    }
  }
  return found;
}
