/** The nodes that can be reached from these, themselves included. It uses no stack, however deep the graph. */
export function closure<T>(starts: Iterable<T>, next: (node: T) => Iterable<T>): Set<T> {
  const reached = new Set(starts);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}

export interface Survey {
  /** Each as the nodes round it, with the first again at the end. */
  readonly cycles: readonly string[][];
  /** The node with the most steps below it, and how many. */
  readonly highest: { readonly id: string; readonly height: number } | undefined;
}

/** Finds cycles, no two through one node, and the longest chain. */
export function survey(nodes: readonly string[], next: (node: string) => readonly string[]): Survey {
  const heights = new Map<string, number>();
  const open = new Map<string, number>();
  const inCycle = new Set<string>();
  const cycles: string[][] = [];
  let highest: Survey["highest"];
  const stack: { id: string; edges: readonly string[]; taken: number }[] = [];
  const enter = (id: string) => {
    open.set(id, stack.length);
    stack.push({ id, edges: next(id), taken: 0 });
  };
  for (const start of nodes) {
    if (!heights.has(start)) enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const to = top.edges[top.taken++];
      if (to === undefined) {
        const height = top.edges.reduce((most, id) => Math.max(most, (heights.get(id) ?? 0) + 1), 0);
        heights.set(top.id, height);
        if (height > (highest?.height ?? 0)) highest = { id: top.id, height };
        open.delete(top.id);
        stack.pop();
      } else if (open.has(to)) {
        if (inCycle.has(to) || inCycle.has(top.id)) continue;
        const round = stack.slice(open.get(to)).map(({ id }) => id);
        for (const id of round) inCycle.add(id);
        cycles.push([top.id, ...round]);
      } else if (!heights.has(to)) enter(to);
    }
  }
  return { cycles, highest };
}
