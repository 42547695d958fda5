import { byId, type Delegation, type State } from "../../model/index.js";
import { Archive } from "../archive.js";
import { pathTo } from "../paths.js";
import type { CascadePage, CascadeRequest, Graph } from "../store.js";

/** The graph of a state and its ended grants. Those that are in neither are looked for in `history`. */
export function traverse(state: State, archive = new Archive(), history?: Graph): Graph {
  const known = (id: string) => state.grants.get(id) ?? archive.endedGrant(id);
  const children = (id: string) => state.grants.where("source", id) as Delegation[];

  async function finder(ids: readonly string[]) {
    const missing = ids.filter((id) => !known(id));
    const found = history && missing.length > 0 ? (await history.paths(missing)).flat() : [];
    // What is live there and not here was made after this state.
    const earlier = new Map(found.filter((grant) => grant.state === "ENDED").map((grant) => [grant.id, grant]));
    return (id: string) => known(id) ?? earlier.get(id);
  }

  async function paths(ids: readonly string[]) {
    const find = await finder(ids);
    return ids.map((id) => pathTo(id, find));
  }

  function levelsBelow(id: string): Delegation[][] {
    const levels = [];
    for (let level = children(id); level.length > 0; level = level.flatMap((each) => children(each.id))) {
      levels.push(level);
    }
    return levels;
  }

  function cascade({ id, first, after }: CascadeRequest): CascadePage {
    const all = levelsBelow(id).flatMap((level) => level.sort(byId));
    const later = after
      ? all.filter((each) => each.depth > after.depth || (each.depth === after.depth && each.id > after.id))
      : all;
    return { grants: later.slice(0, first), totalCount: all.length, hasNextPage: later.length > first };
  }

  return {
    grants: async (ids) => ids.map(await finder(ids)),
    async pastUses(ids) {
      const earlier = await history?.pastUses(ids);
      return ids.map((id, i) => archive.pastUse(id) ?? earlier?.[i]);
    },
    paths,
    depths: async (ids) => (await paths(ids)).map((path) => Math.max(0, path.length - 1)),
    widths: (ids) => Promise.resolve(ids.map((id) => children(id).length)),
    heights: (ids) => Promise.resolve(ids.map((id) => levelsBelow(id).length)),
    cascades: (requests) => Promise.resolve(requests.map(cascade)),
  };
}
