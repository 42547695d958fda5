// Writes a database as Cypher, for cypher-shell or a driver. It knows nothing of Locum's labels, so it misses none.
import neo4j from "neo4j-driver";

function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  if (typeof value === "number") return Number.isInteger(value) ? value.toFixed(1) : String(value);
  // Cypher's escapes include JSON's.
  if (typeof value === "string") return JSON.stringify(value);
  if (neo4j.isDateTime(value)) return `datetime("${value}")`;
  throw new Error(`There is no way yet to dump ${value.constructor.name}.`);
}

function map(properties) {
  const names = Object.keys(properties).sort();
  return `{${names.map((name) => `\`${name}\`: ${literal(properties[name])}`).join(", ")}}`;
}

const labelsOf = ({ labels }) => labels.toSorted().join(":");
const keyOf = ({ properties: { tenant, id } }) => map({ tenant, id });
const end = (name, node) => `(${name}:${labelsOf(node)} {tenant: row.${name}.tenant, id: row.${name}.id})`;

/** One statement for all the rows that it suits, since Neo4j takes longer to plan one than to run it. */
function grouped(pairs) {
  const rows = new Map();
  for (const [action, row] of pairs) rows.set(action, [...(rows.get(action) ?? []), row]);
  return [...rows.keys()]
    .sort()
    .map((action) => `UNWIND [\n${rows.get(action).sort().join(",\n")}\n] AS row ${action}`);
}

/** A line ends in a semicolon only where a statement ends. */
export async function dump({ uri, username, password }) {
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), { useBigInt: true });
  const all = async (query, each) => (await driver.executeQuery(query)).records.map((row) => each(row.toObject()));
  const asGiven = ({ createStatement }) => createStatement;
  try {
    const constraints = await all("SHOW CONSTRAINTS YIELD createStatement", asGiven);
    const indexes = await all(
      "SHOW INDEXES YIELD type, owningConstraint, createStatement WHERE owningConstraint IS NULL AND type <> 'LOOKUP'",
      asGiven,
    );
    const nodes = await all("MATCH (n) RETURN n", ({ n }) => [
      `CREATE (n:${labelsOf(n)}) SET n = row`,
      map(n.properties),
    ]);
    const links = await all("MATCH (a)-[r]->(b) RETURN a, r, b", ({ a, r, b }) => [
      `MATCH ${end("a", a)}, ${end("b", b)} CREATE (a)-[r:${r.type}]->(b) SET r = row.r`,
      `{a: ${keyOf(a)}, b: ${keyOf(b)}, r: ${map(r.properties)}}`,
    ]);
    return [...constraints, ...indexes, ...grouped(nodes), ...grouped(links)].map((each) => `${each};\n`).join("");
  } finally {
    await driver.close();
  }
}
