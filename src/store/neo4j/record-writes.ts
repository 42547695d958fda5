import type { Change, TableName } from "../../model/index.js";
import { NODES, tombstone, type NodeKind } from "./nodes.js";
import { portions, weightOfText, type Write } from "./pipeline.js";
import { difference, RELATIONS, type Relation } from "./relationships.js";
import type { Properties } from "./values.js";

type Net = Map<string, { before: unknown; after: unknown }>;

/** For each record, how it was before the first of these changes and how it is after the last. */
function netOf(changes: Iterable<Change>): Map<TableName, Net> {
  const tables = new Map<TableName, Net>();
  for (const { table, key, before, after } of changes) {
    let net = tables.get(table);
    if (!net) tables.set(table, (net = new Map() as Net));
    const first = net.get(key);
    net.set(key, { before: first ? first.before : before, after });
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

function* nodeRows(tenant: string, kind: NodeKind<unknown>, net: Net) {
  for (const [id, { after }] of net) yield { ...(after === null ? tombstone(id) : kind.write(after)), tenant };
}

function* relationshipRows(relation: Relation<unknown>, net: Net) {
  const ends = (record: unknown) => (record === null ? [] : relation.ends(record));
  for (const [id, { before, after }] of net) {
    const { dropped, added } = difference(ends(before), ends(after));
    if (dropped.length + added.length > 0) yield { id, dropped, added };
  }
}

/** What brings the graph in line with these changes: all the nodes, and then the relationships that differ. */
export function* recordWrites(tenant: string, changes: Iterable<Change>): Generator<Write> {
  const tables = netOf(changes);
  for (const [table, net] of tables) {
    const kind = NODES[table] as NodeKind<unknown>;
    for (const { items, weight } of portions(nodeRows(tenant, kind, net), weightOfNode)) {
      yield { file: kind.file, parameters: { rows: items }, weight };
    }
  }
  for (const [table, net] of tables) {
    for (const relation of (RELATIONS[table] ?? []) as readonly Relation<unknown>[]) {
      const rows = relationshipRows(relation, net);
      for (const { items, weight } of portions(rows, ({ dropped, added }) => 1 + dropped.length + added.length)) {
        const expected = {
          relationshipsDeleted: items.reduce((sum, { dropped }) => sum + dropped.length, 0),
          relationshipsCreated: items.reduce((sum, { added }) => sum + added.length, 0),
        };
        yield { file: relation.file, parameters: { rows: items }, weight, expected };
      }
    }
  }
}
