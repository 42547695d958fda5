import type { Ids, Source } from "../copy.js";
import { rowsOf, type Runner } from "./connection.js";
import { readGrant } from "./grant-nodes.js";
import { NODES } from "./nodes.js";
import type { Properties } from "./values.js";

const PAGE = 1_000;
const NOTHING = { grants: [], receipts: [], sessions: [], uses: [] };

/** Each page is a transaction of its own, so a reader that dawdles holds nothing open in Neo4j. */
async function* pages(runner: Runner, name: string, tenant: string): AsyncGenerator<Properties[]> {
  for (let after: unknown = ""; ;) {
    const rows = await rowsOf<{ node: Properties }>(runner, name, { tenant, after, limit: BigInt(PAGE) });
    if (rows.length > 0) yield rows.map(({ node }) => node);
    if (rows.length < PAGE) return;
    after = rows.at(-1)?.node.id;
  }
}

export function readSource(runner: Runner, tenant: string): Source {
  return {
    async *archive() {
      for await (const nodes of pages(runner, "read/ended-grants-after", tenant)) {
        yield { ...NOTHING, grants: nodes.map(readGrant) };
      }
      for await (const nodes of pages(runner, "read/receipts-after", tenant)) {
        yield { ...NOTHING, receipts: nodes.map((node) => NODES.receipts.read(node)) };
      }
      for await (const nodes of pages(runner, "read/closed-sessions-after", tenant)) {
        yield { ...NOTHING, sessions: nodes.map(({ id }) => id as string) };
      }
      for await (const nodes of pages(runner, "read/past-uses-after", tenant)) {
        yield { ...NOTHING, uses: nodes.map((node) => NODES.uses.read(node)) };
      }
    },

    async unknown(named) {
      if (named.length === 0) return [];
      const positions = named.map(({ position }) => BigInt(position));
      const rows = await rowsOf<Ids & { position: number }>(runner, "read/touched", { tenant, positions });
      const touched = new Map(rows.map((row) => [row.position, row]));
      return named.map(({ position, users, grants }) => ({
        users: users.filter((id) => !touched.get(position)?.users.includes(id)),
        grants: grants.filter((id) => !touched.get(position)?.grants.includes(id)),
      }));
    },
  };
}
