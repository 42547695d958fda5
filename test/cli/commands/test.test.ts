import { expect, test } from "vitest";
import { example, expectCannotRun, locum } from "../../support/command.js";
import { describeWithNeo4j, neo4j } from "../../support/neo4j.js";
import { scratchFolder } from "../../support/scratch-files.js";

const good = example("holiday-cover.yaml");
const files = {
  "fails.yaml": `policy: ${example("policy.yaml")}\nsteps:\n  - allow: { ben: [invoice:read] }\n  - deny: { ana: [invoice:read] }`,
  "malformed.yaml": "steps:\n  - alow: {}",
};

test("each failed step is printed with its line, and the files are counted", async () => {
  const { status, stdout } = await locum(["test", "fails.yaml", good], { cwd: scratchFolder(files) });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^fails.yaml:3:5: step 1: expected invoice:read to be allowed for ben/m);
  expect(stdout).toMatch(/^fails.yaml:4:5: step 2: /m);
  expect(stdout).toMatch(/\n1 passed, 1 failed\n$/);
});

test("a file that cannot be run gives 2, and the others still run", async () => {
  const { status, stdout, stderr } = await locum(["test", "none.yaml", "malformed.yaml", good], {
    cwd: scratchFolder(files),
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(/none.yaml: there is no such file.\nmalformed.yaml:2:5: .*"allow"/);
  expect(stdout).toMatch(/\n1 passed, 2 failed\n$/);
});

test("--neo4j never falls back to memory", async () => {
  expectCannotRun(await locum(["test", "--neo4j", good]), /NEO4J_URI/);
});

describeWithNeo4j("with Neo4j", () => {
  test("the example passes", async () => {
    const env = { NEO4J_URI: neo4j.uri, NEO4J_PASSWORD: neo4j.password };
    const result = await locum(["test", "--neo4j", good], { env });
    expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/\n1 passed, 0 failed\n$/) });
  });
});
