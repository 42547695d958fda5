import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openEngine } from "../src/engine/index.js";
import { formatFault } from "../src/policy/index.js";
import { readScenario, runScenario } from "../src/scenario/index.js";
import { describeWithNeo4j, neo4j } from "./support/neo4j.js";

const folder = fileURLToPath(new URL("scenarios/", import.meta.url));
const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /\.(ya?ml|json)$/.test(name));

function everyScenario(options) {
  let engine;
  beforeAll(async () => {
    engine = await openEngine({ ...options, makeDefault: false });
  });
  afterAll(() => engine?.close());

  test.concurrent.each([...files.sort(), "../../examples/holiday-cover.yaml"])("%s", async (name) => {
    const { failures } = await runScenario(await readScenario(folder + name), engine);
    expect(failures.map(formatFault)).toEqual([]);
  });
}

describe("in memory", () => everyScenario({}));
describeWithNeo4j("on Neo4j", () => everyScenario({ neo4j }));
