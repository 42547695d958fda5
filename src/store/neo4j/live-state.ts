import { Draft, emptyState, LIVE_TABLES, type State } from "../../model/index.js";
import type { Runner } from "./connection.js";
import { GRANT_COLUMNS, readGrant } from "./grant-nodes.js";
import { NODES } from "./nodes.js";
import type { Properties } from "./values.js";

const COLUMNS = [...GRANT_COLUMNS.values, ...GRANT_COLUMNS.instants];
/** Those in which nearly every grant has text of its own. */
const DISTINCT = new Set(["id", "entry", "reason", "periods"]);

async function loadGrants(runner: Runner, tenant: string, draft: Draft): Promise<void> {
  // The driver makes a new string each time that it reads one.
  const texts = new Map<string, string>();
  function shared(value: unknown): unknown {
    if (typeof value !== "string") return value;
    const known = texts.get(value);
    if (known === undefined) texts.set(value, value);
    return known ?? value;
  }
  const node: Properties = {};
  await runner.each("read/live-grants", { tenant, ...GRANT_COLUMNS }, ({ columns }: { columns: unknown[] }) => {
    COLUMNS.forEach((name, i) => (node[name] = DISTINCT.has(name) ? columns[i] : shared(columns[i])));
    const grant = readGrant(node);
    draft.restore("grants", grant.id, grant);
  });
}

export async function loadState(runner: Runner, tenant: string): Promise<State> {
  const draft = new Draft(emptyState());
  for (const table of LIVE_TABLES.filter((name) => name !== "grants")) {
    const kind = NODES[table];
    await runner.each(`read/live-${kind.file}`, { tenant }, ({ node }: { node: Properties }) => {
      const record = kind.read(node);
      draft.restore(table, record.id, record);
    });
  }
  await loadGrants(runner, tenant, draft);
  return draft.finish();
}
