import { keepPreviousData, useQuery, useQueryClient, type QueryClient } from "@tanstack/react-query";
import { MS_BETWEEN_TALLIES, question } from "../api/asking.js";
import { ask, hasCode } from "../api/client.js";
import type { Grant } from "../api/fragments.js";
import { BELOW, CHILDREN, PATH, SELECTED, UPSTREAM } from "./operations.js";

/** A grant that is drawn. */
export interface Branch {
  readonly grant: Grant;
  /** How many delegations the viewer may see directly below it. */
  readonly below: number;
  /** Empty while it is folded. */
  children: Branch[];
}

/** By grant: true if the viewer has unfolded it, and false if they have folded it. */
export type Folds = Readonly<Record<string, boolean>>;

const MOST_SIDE_BY_SIDE = 4;
/** Branches unfold by themselves until so many grants are drawn. */
const ENOUGH = 12;

const branchOf = ({ children, ...grant }: Grant & { children: { totalCount: number } }): Branch => ({
  grant,
  below: children.totalCount,
  children: [],
});

export const flattened = (branch: Branch): Branch[] => [branch, ...branch.children.flatMap(flattened)];

/** What lies above one's own grant may be read only as a part of its path. */
function unlessForbidden(error: unknown): undefined {
  if (hasCode(error, "FORBIDDEN")) return undefined;
  throw error;
}

/** Fetches the way down to a grant, and a few of what lies beside and below it: never more than is drawn. */
async function unfold(cache: QueryClient, id: string, folds: Map<string, boolean>, mostAbove: number) {
  const path = (await cache.query(question(PATH, { id }))).grant?.path;
  if (!path) return null;
  const way = path.slice(-mostAbove - 1);
  const counts = await Promise.all(
    way.map((step) => cache.query(question(BELOW, { id: step.id })).catch(unlessForbidden)),
  );
  const spine = way.map((grant, index): Branch => ({
    grant,
    below: counts[index]?.grant?.children.totalCount ?? 1,
    children: [],
  }));
  const [top] = spine;
  if (!top) return null;

  async function open(branch: Branch): Promise<Branch[]> {
    const next = spine.includes(branch) ? spine[spine.indexOf(branch) + 1] : undefined;
    const asked = question(CHILDREN, { id: branch.grant.id, first: MOST_SIDE_BY_SIDE });
    const grant = next && !counts[spine.indexOf(branch)] ? undefined : (await cache.query(asked)).grant;
    // One place is kept for the box that stands for the rest.
    const found = (grant?.children.nodes ?? []).slice(0, branch.below > MOST_SIDE_BY_SIDE ? -1 : undefined);
    const children = found.map((each) => (each.id === next?.grant.id ? next : branchOf(each)));
    if (next && !children.includes(next)) children.splice(0, branch.below > MOST_SIDE_BY_SIDE ? 1 : 0, next);
    return (branch.children = children);
  }

  let drawn = 1;
  for (let level = [top]; level.length > 0;) {
    // A row that would be too wide to see waits until it is asked for.
    const fits = level.reduce((sum, { below }) => sum + Math.min(below, MOST_SIDE_BY_SIDE), 0) <= MOST_SIDE_BY_SIDE;
    const opened = level.filter((branch) => {
      const isOnTheWay = spine.slice(0, -1).includes(branch);
      const byItself = isOnTheWay || (branch.below > 0 && (branch === spine.at(-1) || (fits && drawn < ENOUGH)));
      if (byItself) drawn += Math.min(branch.below, MOST_SIDE_BY_SIDE);
      return folds.get(branch.grant.id) ?? byItself;
    });
    level = (await Promise.all(opened.map(open))).flat();
  }
  return { top, stepsAbove: path.length - way.length };
}

export function useTree(id: string, folds: Folds, mostAbove: number) {
  const cache = useQueryClient();
  return useQuery({
    queryKey: ["Tree", id, folds, mostAbove],
    queryFn: () => unfold(cache, id, new Map(Object.entries(folds)), mostAbove),
    placeholderData: keepPreviousData,
  });
}

/** All the terms of a grant in the tree that is drawn around `id`. */
export function useChosen(id: string, chosen: string) {
  return useQuery({
    queryKey: ["Chosen", id, chosen],
    async queryFn({ signal }) {
      const direct = await ask(SELECTED, { id: chosen }, signal).catch(unlessForbidden);
      if (direct) return direct;
      const path = (await ask(UPSTREAM, { id }, signal)).grant?.path ?? [];
      const at = path.findIndex((each) => each.id === chosen);
      return { grant: path[at] && { ...path[at], path: path.slice(0, at + 1) } };
    },
    refetchInterval: MS_BETWEEN_TALLIES,
  });
}
