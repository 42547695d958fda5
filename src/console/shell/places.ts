import { useSearchParams } from "react-router";

type Details = Readonly<Record<string, string | null | undefined>>;

function searchOf(details: Details): URLSearchParams {
  return new URLSearchParams(Object.entries(details).filter((entry): entry is [string, string] => Boolean(entry[1])));
}

/** Ids go in the query and never in the path, since they may hold any character. */
export function place(path: string, details: Details = {}): string {
  const search = searchOf(details).toString();
  return search ? `${path}?${search}` : path;
}

export const treeOf = (grant: string) => place("/tree", { grant });

/** The details of the view, which live in its address. An empty one is left out. */
export function useDetails() {
  const [search, setSearch] = useSearchParams();
  const details: Partial<Record<string, string>> = Object.fromEntries(search);
  const change = (changes: Details, { replace = true } = {}) => {
    // From the address itself: of two changes in quick succession, the second would undo the first.
    const latest = Object.fromEntries(new URLSearchParams(location.hash.replace(/^[^?]*/, "")));
    setSearch(searchOf({ ...latest, ...changes }), { replace });
  };
  return [details, change] as const;
}
