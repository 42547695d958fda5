import {
  keepPreviousData,
  QueryClient,
  useInfiniteQuery,
  useMutation,
  useQuery,
  useQueryClient,
} from "@tanstack/react-query";
import { ask, hasCode } from "./client.js";
import type { Operation } from "./graphql.js";

export function newCache(): QueryClient {
  const retry = (failures: number, error: Error) => failures < 1 && hasCode(error, "UNREACHABLE", "UNAVAILABLE");
  return new QueryClient({
    defaultOptions: {
      // Locum may be on this machine, so whether the browser thinks itself online says nothing.
      queries: { retry, retryDelay: 500, staleTime: 5_000, networkMode: "always" },
      mutations: { networkMode: "always" },
    },
  });
}

/** Asks again for all that is on the screen, but for what was asked with `isStill`. */
export function refresh(cache: QueryClient): Promise<void> {
  return cache.invalidateQueries({
    predicate: ({ meta, state }) => meta?.isStill !== true || state.status === "error",
  });
}

/** A use changes no grant, so the log does not tell a holder or a lender that less of an allowance is left. */
export const MS_BETWEEN_TALLIES = 15_000;

interface Options {
  readonly enabled?: boolean;
  /** Shows the last answer until the next has come. */
  readonly keepsLast?: boolean;
  /** It is not asked again when something is written, since it is costly or cannot change. */
  readonly isStill?: boolean;
  /** Milliseconds after which it is asked again in any case. */
  readonly every?: number;
}

const nameOf = ({ definitions: [first] }: Pick<Operation, "definitions">) =>
  first && "name" in first ? first.name?.value : undefined;

const settingsOf = ({ enabled = true, keepsLast, isStill = false, every }: Options) => ({
  enabled,
  meta: { isStill },
  refetchInterval: every,
  refetchOnWindowFocus: !isStill,
  ...(keepsLast && { placeholderData: keepPreviousData }),
});

export function question<Result, Variables extends object>(
  document: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
) {
  return {
    queryKey: [nameOf(document), variables],
    queryFn: ({ signal }: { signal: AbortSignal }) => ask(document, variables, signal),
  };
}

/** For queries, and for dry runs. */
export function useAnswer<Result, Variables extends object>(
  document: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  options: Options = {},
) {
  return useQuery<Result>({ ...question(document, variables), ...settingsOf(options) });
}

export interface Connection<Node> {
  readonly nodes: readonly Node[];
  readonly totalCount?: number;
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

const NO_PAGE = { nodes: [], totalCount: 0, pageInfo: { hasNextPage: false, endCursor: null } };

/** For an operation that takes `$after`. */
export function usePages<Result, Variables extends object, Node>(
  document: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  connectionOf: (result: Result) => Connection<Node> | null | undefined,
  options: Options = {},
) {
  const query = useInfiniteQuery({
    queryKey: [nameOf(document), "pages", variables],
    initialPageParam: null as string | null,
    queryFn: async ({ pageParam, signal }): Promise<Connection<Node>> =>
      connectionOf(await ask(document, { ...variables, after: pageParam }, signal)) ?? NO_PAGE,
    getNextPageParam: ({ pageInfo }) => (pageInfo.hasNextPage ? pageInfo.endCursor : undefined),
    ...settingsOf(options),
  });
  const pages = query.data?.pages ?? [];
  return { query, nodes: pages.flatMap(({ nodes }) => nodes), total: pages[0]?.totalCount };
}

export type Pages<Node> = ReturnType<typeof usePages<unknown, object, Node>>;

/** Whatever comes of a write, the screen is brought up to date. */
export function useWrite<Result, Input = void>(write: (input: Input) => Promise<Result>) {
  const cache = useQueryClient();
  return useMutation({ mutationFn: write, onSettled: () => void refresh(cache) });
}
