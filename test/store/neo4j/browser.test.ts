import { readFileSync } from "node:fs";
import { isNode, isPath } from "neo4j-driver";
import { afterAll, beforeAll, expect, it } from "vitest";
import { fillWithExample } from "../../../src/cli/example.js";
import { openEngine } from "../../../src/engine/index.js";
import { statement, statementsIn } from "../../../src/store/neo4j/statements.js";
import { describeWithNeo4j, neo4j } from "../../support/neo4j.js";
import { idsOf, must, newTenantId, send, useCypher } from "../../support/stores.js";

const NAMES = statementsIn("browser").map((name) => name.slice("browser/".length));
const operatorsOf = (plan) => [plan.operatorType, ...plan.children.flatMap(operatorsOf)];

function nodesIn(value) {
  if (Array.isArray(value)) return value.flatMap(nodesIn);
  if (isPath(value)) return [value.start, ...value.segments.map(({ end }) => end)];
  return isNode(value) ? [value] : [];
}

it.each(NAMES)("%s has a title, a description and parameters to try", (name) => {
  expect(statement(`browser/${name}`)).toMatch(/^\/\/ .+\n(\/\/ .+\n)+\/\/ :param \{tenant: 'default'.*\}\n/);
});

describeWithNeo4j("the queries for Neo4j Browser, on the example", () => {
  const cypher = useCypher();
  let engine, tenant;
  beforeAll(async () => {
    engine = await openEngine({ neo4j, makeDefault: false });
    const id = newTenantId();
    await engine.createTenant(id);
    await fillWithExample((tenant = await engine.tenant(id)));
  });
  afterAll(async () => {
    await engine.removeTenant(tenant.id);
    await engine.close();
  });

  /** Runs it with the id that its comment suggests, or another. Gives the ids that it draws, by label. */
  async function draw(name, id?) {
    const text = statement(`browser/${name}`);
    const { records, summary } = await cypher.run(text, {
      tenant: tenant.id,
      id: id ?? /id: '(.*)'/.exec(text)?.[1] ?? null,
    });
    const nodes = records.flatMap((record) => nodesIn([...record.values()]));
    const ids = (label) =>
      [...new Set(nodes.filter(({ labels }) => labels.includes(label)).map((node) => node.properties.id))].sort();
    return { rows: records.map((record) => record.toObject()), summary, nodes, ids };
  }

  it.each(NAMES)("%s only reads, from an index, and draws styled nodes of one tenant", async (name) => {
    const { nodes, summary } = await draw(name);
    expect(summary.queryType).toBe("r");
    expect(new Set(nodes.map(({ elementId }) => elementId)).size).toBeGreaterThan(5);
    expect(new Set(nodes.map(({ properties }) => properties.tenant))).toEqual(new Set([tenant.id]));
    const style = readFileSync(new URL("../../../cypher/browser/locum.grass", import.meta.url), "utf8");
    for (const label of new Set(nodes.flatMap(({ labels }) => labels))) expect(style).toContain(`node.${label} {`);
    const { plan } = (await cypher.run(`EXPLAIN ${statement(`browser/${name}`)}`)).summary;
    expect(operatorsOf(plan).filter((operator) => /Scan/.test(operator))).toEqual([]);
  });

  it("draws the graphs whole, and a role's neighbourhood", async () => {
    const { roles, groups } = tenant.snapshot().state;
    expect((await draw("role-graph")).ids("Role")).toEqual(roles.ids());
    expect((await draw("group-graph")).ids("Group")).toEqual(groups.ids());
    const around = await draw("role-neighbourhood");
    expect(around.ids("Role")).toEqual(["director", "engineer", "engineering-lead", "release-engineer"]);
    expect(around.ids("Permission")).toEqual(["release:build", "release:publish"]);
  });

  it("draws the grants that reach a person, with the paths above them", async () => {
    const snapshot = tenant.snapshot();
    for (const user of ["hal", "ivy", "docs-agent"]) {
      const paths = snapshot.grantsReaching(user).flatMap((grant) => snapshot.livePath(grant));
      expect((await draw("access", user)).ids("Grant")).toEqual([...new Set(idsOf(paths))].sort());
    }
  });

  it("draws a tree without what has ended, and the path of a grant that has", async () => {
    const above = ["fay-away", "user:fay/engineering-lead"];
    expect((await draw("delegation-tree", "gus-releases")).ids("Grant")).toEqual(
      [...above, "gus-releases", "hal-agent"].sort(),
    );
    expect((await draw("delegation-tree")).ids("Grant")).not.toContain("gus-trial");
    expect((await draw("delegation-tree", "gus-trial")).ids("Grant")).toEqual([...above, "gus-trial"].sort());
  });

  it("draws just the delegations that a revocation ends", async () => {
    const { ended } = await send(tenant, "fay", "revoke", { id: "fay-away" }, true);
    expect(ended).toHaveLength(5);
    expect((await draw("revocation")).ids("Grant")).toEqual(idsOf(ended));
  });

  it("ranks the trees, and finds what ends within a week", async () => {
    expect((await draw("deepest-trees")).rows.map(({ depth }) => depth)).toEqual([3, 3, 2, 1, 1]);
    expect((await draw("widest-trees")).rows.map(({ width }) => width)).toEqual([4, 2, 2, 2, 1]);
    expect((await draw("ending-this-week")).ids("Grant")).toEqual(["hal-agent", "hal-on-call", "jo-agent", "jo-asks"]);
    await must(tenant, "oli", "revoke", { id: "hal-on-call" });
    expect((await draw("ending-this-week")).ids("Grant")).toEqual(["hal-agent", "jo-agent", "jo-asks"]);
  });
});
