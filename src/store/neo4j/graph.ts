import { LocumError, type Delegation, type Grant } from "../../model/index.js";
import { pathTo } from "../paths.js";
import type { CascadePage, Graph } from "../store.js";
import { rowsOf, type Runner } from "./connection.js";
import { readGrant, sortKeyOf } from "./grant-nodes.js";
import { NODES } from "./nodes.js";
import type { Properties } from "./values.js";

const ATTEMPTS = 5;

interface CascadeRow {
  readonly index: number;
  readonly page: Properties[];
  readonly total: number;
  readonly more: boolean;
}

/** Answers are matched to questions here, by id: an id that is not well-formed reaches Neo4j as another. */
export function readGraph(runner: Runner, tenant: string): Graph {
  async function grantsFrom(name: string, ids: readonly string[]): Promise<Map<string, Grant>> {
    const found = new Map<string, Grant>();
    await runner.each(name, { tenant, ids: [...new Set(ids)] }, ({ node }: { node: Properties }) => {
      const grant = readGrant(node);
      found.set(grant.id, grant);
    });
    return found;
  }

  const numbersFrom = (name: string) => async (ids: readonly string[]) => {
    const rows = await rowsOf<{ id: string; value: number }>(runner, name, { tenant, ids: [...new Set(ids)] });
    const values = new Map(rows.map(({ id, value }) => [id, value]));
    return ids.map((id) => values.get(id) ?? 0);
  };

  return {
    async grants(ids) {
      const found = await grantsFrom("read/grants", ids);
      return ids.map((id) => found.get(id));
    },

    async pastUses(ids) {
      const rows = await rowsOf<{ node: Properties }>(runner, "read/past-uses", { tenant, ids: [...new Set(ids)] });
      const found = new Map(rows.map(({ node }) => [node.id, NODES.uses.read(node)]));
      return ids.map((id) => found.get(id));
    },

    async paths(ids) {
      // A statement sees commits that happen while it runs, and a splice may cut the path that it is walking.
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        const found = await grantsFrom("read/paths", ids);
        const paths = ids.map((id) => pathTo(id, (each) => found.get(each)));
        if (paths.every(([root]) => root?.kind !== "delegation" || root.request)) return paths;
      }
      throw new LocumError("UNAVAILABLE", "A path kept changing while it was read. Ask again.");
    },

    depths: numbersFrom("read/depths"),
    widths: numbersFrom("read/widths"),
    heights: numbersFrom("read/heights"),

    async cascades(requests) {
      const pages = requests.map((): CascadePage => ({ grants: [], totalCount: 0, hasNextPage: false }));
      const asked = requests.map(({ id, first, after }, index) => ({
        index,
        id,
        first: BigInt(first),
        afterDepth: after?.depth ?? -1,
        afterKey: sortKeyOf(after?.id ?? ""),
      }));
      const parameters = { tenant, requests: asked.filter(({ id }) => id.isWellFormed()) };
      await runner.each("read/cascades", parameters, ({ index, page, total, more }: CascadeRow) => {
        pages[index] = { grants: page.map(readGrant) as Delegation[], totalCount: total, hasNextPage: more };
      });
      return pages;
    },
  };
}
