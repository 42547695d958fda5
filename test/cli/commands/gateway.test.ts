import { expect, onTestFinished, test } from "vitest";
import { openEngine } from "../../../src/engine/index.js";
import { example, locum, OPERATOR_KEY, started } from "../../support/command.js";
import { describeWithNeo4j, neo4j } from "../../support/neo4j.js";
import { LINK, startSubgraph } from "../../support/subgraph.js";

describeWithNeo4j("locum gateway", () => {
  test("decides from Neo4j, and is looked after by the commands at /locum", async () => {
    const tenant = "behind-a-gateway";
    const engine = await openEngine({ neo4j });
    await engine.createTenant(tenant);
    const books = await startSubgraph(`${LINK} type Query { total: Int @policy(policies: [["invoice:read"]]) }`, {
      total: 7,
    });
    const env = { NEO4J_URI: neo4j.uri, NEO4J_PASSWORD: neo4j.password, LOCUM_OPERATOR_KEY: OPERATOR_KEY };
    const gateway = await started(["gateway", "--subgraph", `books=${books.url}`, "--tenant", tenant], { env });
    onTestFinished(async () => {
      await Promise.all([gateway.stop(), books.close()]);
      await engine.removeTenant(tenant);
      await engine.close();
    });

    const remote = { env: { LOCUM_URL: `${gateway.url}/locum`, LOCUM_KEY: OPERATOR_KEY, LOCUM_TENANT: tenant } };
    expect(await locum(["apply", example("policy.yaml")], remote)).toMatchObject({ status: 0 });
    const totalFor = async (user: string) => {
      const key = (await locum(["keys", "create", user], remote)).stdout.trim();
      const response = await fetch(`${gateway.url}/graphql`, {
        method: "POST",
        headers: { authorization: `Bearer ${key}`, "content-type": "application/json" },
        body: JSON.stringify({ query: "{ total }" }),
      });
      return (await response.json()).data.total;
    };
    expect([await totalFor("ana"), await totalFor("ben")]).toEqual([7, null]);
  });
});
