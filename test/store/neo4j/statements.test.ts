import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { NODES } from "../../../src/store/neo4j/nodes.js";
import { RELATIONS } from "../../../src/store/neo4j/relationships.js";
import { statement, statementsIn } from "../../../src/store/neo4j/statements.js";
import { describeWithNeo4j } from "../../support/neo4j.js";
import { useCypher, useNeo4jStore } from "../../support/stores.js";

const NAMES = [...statementsIn("read"), ...statementsIn("write")];
const operatorsOf = (plan) => [plan.operatorType.split("@")[0], ...plan.children.flatMap(operatorsOf)];

it("has no statement that nothing runs", () => {
  const folder = new URL("../../../src/store/neo4j/", import.meta.url);
  const source = readdirSync(folder)
    .map((file) => readFileSync(new URL(file, folder), "utf8"))
    .join();
  const composed = [
    ...Object.values(NODES).flatMap(({ file }) => [`write/${file}`, `read/live-${file}`]),
    ...Object.values(RELATIONS).flatMap((relations) => relations.map(({ file }) => `write/${file}`)),
    ...[
      "events",
      "chunk",
      "end-grants",
      "delete-chunks",
      "awaited-grants",
      "touched-grants",
      "touched-users",
      "head",
    ].map((file) => `write/${file}`),
  ];
  expect(NAMES.filter((name) => !source.includes(`"${name}"`) && !composed.includes(name))).toEqual([]);
});

it("numbers its migrations from 1, without a gap", () => {
  const numbers = statementsIn("migrations").map((name) => parseInt(name.split("/")[1]));
  expect(numbers).toEqual(numbers.map((_, i) => i + 1));
});

it("drops the nodes of every label that a tenant has", () => {
  const labels = statementsIn("migrations").flatMap(
    (name) => /\(n:(\w+)\) REQUIRE \(n.tenant, n.id\)/.exec(statement(name))?.[1] ?? [],
  );
  expect(labels).toHaveLength(Object.keys(NODES).length + ["Event", "Chunk"].length);
  for (const label of labels) expect(statement("write/drop-portion")).toContain(`(n:${label} `);
});

describeWithNeo4j("the plan of each statement", () => {
  useNeo4jStore();
  const cypher = useCypher();

  it.each(["read/events-between", "read/oldest-event", "write/prune-events", "read/overdue-tenants"])(
    "%s takes its order from an index, and so reads no more of a log than it returns",
    async (name) => {
      const { summary } = await cypher.run(`EXPLAIN ${statement(name)}`);
      expect(operatorsOf(summary.plan).filter((operator) => /Sort|Top/.test(operator))).toEqual([]);
    },
  );

  it.each(NAMES)("%s scans nothing", async (name) => {
    const { summary } = await cypher.run(`EXPLAIN ${statement(name)}`);
    expect(operatorsOf(summary.plan).filter((operator) => /Scan/.test(operator))).toEqual([]);
  });
});
