import { createHash } from "node:crypto";
import { expect, onTestFinished } from "vitest";
import type { Clock, Tenant } from "../../src/engine/index.js";
import type { Store } from "../../src/store/index.js";
import { statement, statementsIn } from "../../src/store/neo4j/statements.js";
import { engineFor, newTenantId } from "./stores.js";

export async function backupOf(tenant: Tenant): Promise<Buffer> {
  const pieces = [];
  for await (const piece of tenant.backup()) pieces.push(piece);
  return Buffer.concat(pieces);
}

/** Without the checksum. */
export const linesOf = (backup: Buffer) =>
  backup
    .toString()
    .split("\n")
    .slice(0, -2)
    .map((line) => JSON.parse(line));

/** A file with a true checksum, made as docs/backups.md says. */
export function fileOf(lines: object[]): Buffer {
  const text = lines.map((line) => `${JSON.stringify(line)}\n`).join("");
  const end = { lines: lines.length, sha256: createHash("sha256").update(text).digest("hex") };
  return Buffer.from(`${text}${JSON.stringify({ end })}\n`);
}

/** What two backups of one history share, whichever store and tenant they come from. */
export function contentOf(backup: Buffer) {
  const [{ tenant, ...header }, ...lines] = linesOf(backup);
  const keyOf = ({ table, record, closedSession }) => JSON.stringify([table, record?.id, closedSession]);
  const records = lines.filter((line) => line.record || line.closedSession);
  // Only Neo4j notes that the sender of a refused write was no user.
  const log = lines
    .slice(records.length)
    .map((line) => (line.event ? { ...line.event, unknown: line.event.unknown?.grants ?? [] } : line));
  expect(tenant).toBeTypeOf("string");
  return {
    header,
    records: Object.fromEntries(records.map((line) => [keyOf(line), line])),
    count: records.length,
    log,
  };
}

/** An engine, and a tenant that was never written to, which is dropped when the test ends. */
export async function emptyTenantOn(store: Store, clock?: Clock, id = newTenantId()) {
  onTestFinished(async () => void (await store.drop(id)));
  const engine = await engineFor({ store, maxStaleness: 600_000 });
  expect((await engine.createTenant(id, { clock })).refusals).toEqual([]);
  return { engine, id, restore: (bytes) => engine.restore(id, Buffer.isBuffer(bytes) ? [bytes] : bytes, { clock }) };
}

/** Every node and relationship of a tenant, without its name. */
export async function graphOf(cypher, tenant: string) {
  const nameOf = (node) => `${node.labels.toSorted()} ${node.properties.id}`;
  const rows = await cypher(
    `CALL () { ${LABELS.map((label) => `MATCH (n:${label} {tenant: $tenant}) WHERE n.id IS NOT NULL RETURN n`).join(" UNION ALL ")} }
     RETURN n, [(n)-[r]->(m) | [r, m]] AS links`,
    { tenant },
  );
  return Object.fromEntries(
    rows.map(({ n, links }) => [
      nameOf(n),
      {
        ...n.properties,
        tenant: undefined,
        links: links
          .map(([r, m]) => `${r.type} ${nameOf(m)} ${JSON.stringify(Object.entries(r.properties).sort())}`)
          .sort(),
      },
    ]),
  );
}

const LABELS = statementsIn("migrations").flatMap(
  (name) => /\(n:(\w+)\) REQUIRE \(n.tenant, n.id\)/.exec(statement(name))?.[1] ?? [],
);
