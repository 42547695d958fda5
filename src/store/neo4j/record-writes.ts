import type { Change, Grant, TableName } from "../../model/index.js";
import { endingWrites, hasOnlyEnded } from "./ending-writes.js";
import { NODES, tombstone, type NodeKind } from "./nodes.js";
import { pages, portions, weightOfText, type Write } from "./pipeline.js";
import { difference, RELATIONS, type Relation } from "./relationships.js";
import type { Properties } from "./values.js";

interface Versions {
  readonly before: unknown;
  readonly after: unknown;
}
type Net = Map<string, Versions>;
type Page = [string, Versions][];

/** For each record, how it was before the first of these changes and how it is after the last. */
function netOf(changes: Iterable<Change>): Map<TableName, Net> {
  const tables = new Map<TableName, Net>();
  for (const change of changes) {
    const { table, key, after } = change;
    let net = tables.get(table);
    if (!net) tables.set(table, (net = new Map() as Net));
    const first = net.get(key);
    net.set(key, first ? { before: first.before, after } : change);
  }
  return tables;
}

function weightOfNode(node: Properties): number {
  let weight = 0;
  for (const value of Object.values(node)) {
    weight += typeof value === "string" ? weightOfText(value) : Array.isArray(value) ? value.length : 1;
  }
  return weight / 4;
}

function* nodeWrites(tenant: string, table: TableName, page: Page): Generator<Write> {
  const kind = NODES[table] as NodeKind<unknown>;
  const rows = page.map(([id, { after }]) =>
    Object.assign(after === null ? tombstone(id) : kind.write(after), { tenant }),
  );
  for (const { items, weight } of portions(rows, weightOfNode)) {
    yield { file: kind.file, parameters: { rows: items }, weight };
  }
}

function* relationshipWrites(relation: Relation<unknown>, page: Page): Generator<Write> {
  const ends = (record: unknown) => (record === null ? [] : relation.ends(record));
  const rows = page.flatMap(([id, { before, after }]) => {
    const { dropped, added } = difference(ends(before), ends(after));
    return dropped.length + added.length > 0 ? [{ id, dropped, added }] : [];
  });
  for (const { items, weight } of portions(rows, ({ dropped, added }) => 1 + dropped.length + added.length)) {
    const expected = {
      relationshipsDeleted: items.reduce((sum, { dropped }) => sum + dropped.length, 0),
      relationshipsCreated: items.reduce((sum, { added }) => sum + added.length, 0),
    };
    yield { file: relation.file, parameters: { rows: items }, weight, expected };
  }
}

/** What brings the graph in line with these changes: all the nodes, and then the relationships that differ. */
export function* recordWrites(tenant: string, changes: Iterable<Change>): Generator<Write> {
  const written: { table: TableName; page: Page }[] = [];
  for (const [table, net] of netOf(changes)) {
    for (const entries of pages(net)) {
      const [page, ended]: [Page, Grant[]] = [[], []];
      for (const entry of entries) {
        const { before, after } = entry[1] as { before: Grant | null; after: Grant | null };
        if (table === "grants" && after && hasOnlyEnded(before, after)) ended.push(after);
        else page.push(entry);
      }
      yield* endingWrites(ended);
      yield* nodeWrites(tenant, table, page);
      written.push({ table, page });
    }
  }
  for (const { table, page } of written) {
    for (const relation of RELATIONS[table] ?? []) yield* relationshipWrites(relation, page);
  }
}
