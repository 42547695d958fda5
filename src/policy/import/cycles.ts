import { closure } from "../../model/index.js";

/** One cycle for each edge that closes one, as the ids along it, with the first again at the end. */
export function* cycles(edges: ReadonlyMap<string, { keys(): Iterator<string, undefined> }>): Generator<string[]> {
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
      } else if (onPath.has(id)) yield [...path.slice(onPath.get(id)).map((step) => step.id), id];
      else if (!seen.has(id)) enter(id);
    }
  }
}

export interface Hierarchy {
  /** Has no cycle. */
  juniors: Map<string, Set<string>>;
  /** For each role that lost a junior, all that it reached: it must list what those give itself. */
  flattened: Map<string, Set<string>>;
}

/** Other systems let roles include each other, which a policy does not. The order of the edges leaves no trace. */
export function withoutCycles(
  edges: ReadonlyMap<string, ReadonlySet<string>>,
  spend: (steps: number) => void,
): Hierarchy {
  const copy = () => new Map([...edges.keys()].sort().map((id) => [id, new Set([...(edges.get(id) ?? [])].sort())]));
  const hierarchy: Hierarchy = { juniors: copy(), flattened: new Map() };
  for (const cycle of cycles(copy())) {
    spend(cycle.length);
    const [senior = "", junior = ""] = cycle.slice(-2);
    hierarchy.juniors.get(senior)?.delete(junior);
    if (senior === junior || hierarchy.flattened.has(senior)) continue;
    const reached = closure([senior], (id) => {
      spend(edges.get(id)?.size ?? 1);
      return edges.get(id) ?? [];
    });
    hierarchy.flattened.set(senior, reached);
  }
  return hierarchy;
}
