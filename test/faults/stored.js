/* Reads a tenant straight from Neo4j, as docs/storage.md describes it, with none of the product's statements. */
import neo4j from "neo4j-driver";
import { until } from "./waiting.js";

const HEAD = "MATCH (t:Tenant {id: $tenant}) RETURN t {.revision, .token, .position} AS row";
const EVENTS = `MATCH (e:Event {tenant: $tenant}) WHERE e.id IS NOT NULL
  RETURN e {position: e.id, .revision, .token, at: e.at.epochMillis, .actedAs, .command, .input, .changes, .refusals,
    .inputChunks, .changeChunks} AS row
  ORDER BY e.id`;
const CHUNKS = "MATCH (c:Chunk {tenant: $tenant}) WHERE c.id IS NOT NULL RETURN [c.id, c.text] AS row";
const GRANTS = `MATCH (g:Grant {tenant: $tenant}) WHERE g.id IS NOT NULL
  RETURN g {.id, .state, .endReason, until: g.expiresAt.epochMillis,
    holders: [(holder)-[:HOLDS]->(g) | holder.id], gives: [(g)-[:GIVES]->(role) | role.id],
    links: [(source)-[link:DELEGATES|DELEGATED]->(g) | source.id + ' ' + type(link)]} AS row`;

function eventFrom({ inputChunks, changeChunks, input, changes, refusals, ...event }, chunks) {
  const whole = (first, part, count) =>
    Array.from({ length: count }, (_, i) => (i === 0 ? first : chunks.get(`${event.position}/${part}/${i}`)));
  return {
    ...event,
    input: JSON.parse(whole(input, "input", inputChunks).join("")),
    changes: whole(changes, "changes", changeChunks).flatMap((text) => JSON.parse(text)),
    refusals: JSON.parse(refusals ?? "[]").map(({ code }) => code),
  };
}

export async function readStored({ uri, username, password }, tenant) {
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), { disableLosslessIntegers: true });
  const rows = async (query) => (await driver.executeQuery(query, { tenant })).records.map((row) => row.get("row"));
  try {
    // Time may still be ending things, and a transaction is no snapshot.
    return await until("the log to stand still", async () => {
      const [head] = await rows(HEAD);
      const [events, chunks, graph] = [await rows(EVENTS), new Map(await rows(CHUNKS)), await rows(GRANTS)];
      const [after] = await rows(HEAD);
      return after.position === head.position && { head, graph, log: events.map((each) => eventFrom(each, chunks)) };
    });
  } finally {
    await driver.close();
  }
}
