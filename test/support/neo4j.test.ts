import driver from "neo4j-driver";
import { expect, it } from "vitest";
import { describeWithNeo4j, neo4j } from "./neo4j.js";

it("keeps the shell's settings from the tests", () => {
  expect(Object.keys(process.env).filter((name) => /^(NEO4J_|LOCUM_(?!TEST_))/.test(name))).toEqual([]);
});

describeWithNeo4j("the run's Neo4j", () => {
  it("answers", async () => {
    const { uri, username, password } = neo4j!;
    const connection = driver.driver(uri, driver.auth.basic(username, password));
    const { records } = await connection.executeQuery("RETURN 'a' + 'b' AS text").finally(() => connection.close());
    expect(records[0].get("text")).toBe("ab");
  });
});
