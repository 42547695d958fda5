import { mkdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { expectCannotRun, heldPort, locum, started } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch-files.js";

const withoutJava = { PATH: "" };

test("without Java it runs in memory, says so, and keeps its key", async () => {
  const cwd = scratchFolder();
  const first = await started(["dev"], { cwd, env: withoutJava });
  onTestFinished(() => first.stop());
  const keyFile = join(cwd, ".locum", "operator-key");
  const key = readFileSync(keyFile, "utf8").trim();
  expect(statSync(keyFile).mode & 0o077).toBe(0);
  const check = await locum(["check", "ana", "invoice:approve"], { env: { LOCUM_URL: first.url, LOCUM_KEY: key } });
  expect(check.status).toBe(0);
  const lent = await locum(["check", "docs-agent", "roadmap:edit"], { env: { LOCUM_URL: first.url, LOCUM_KEY: key } });
  expect(lent.stdout).toContain('step 3 of a chain, on behalf of "fay"');

  const { status, stdout, stderr } = await first.stop("SIGINT");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/IN MEMORY: nothing is kept[^]*Java 17/);
  expect(stdout).toContain(`${first.url}/#key=${key}\n`);
  expect(stdout).toContain(`${first.url}/explorer#key=${key}\n`);

  const second = await started(["dev"], { cwd, env: withoutJava });
  expect((await second.stop()).stdout).toContain(key);
});

test("it does not fall back to memory when there is data, or when NEO4J_URI is set", async () => {
  const cwd = scratchFolder();
  const down = { NEO4J_URI: `bolt://127.0.0.1:${await heldPort()}`, NEO4J_PASSWORD: "password" };
  expectCannotRun(await locum(["dev", "--port", "0"], { cwd, env: down }), /Neo4j/);
  mkdirSync(join(cwd, ".locum/neo4j/data/databases/system"), { recursive: true });
  expectCannotRun(await locum(["dev", "--port", "0"], { cwd, env: withoutJava }), /Java.*holds data/);
});

test("it looks at its own port before it starts Neo4j", async () => {
  expectCannotRun(await locum(["dev", "--port", `${await heldPort()}`], { cwd: scratchFolder() }), /in use/);
});
