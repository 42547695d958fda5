import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import neo4j from "neo4j-driver";
import { afterAll, expect, it } from "vitest";
import { describeWithNeo4j } from "../../support/neo4j.js";

const main = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));
const password = "pässword with spaces";
const children: ChildProcess[] = [];
let root: string | undefined;

function launch(dir: string, env = {}) {
  const args = [main, "neo4j", "--dir", dir, "--port", "0", "--http-port", "0", "--heap", "512m"];
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env } });
  children.push(child);
  let output = "";
  const closed = once(child, "close").then(([code]) => ({ code, output }));
  const ready = () =>
    new Promise<{ uri: string; browser: string }>((resolve, reject) => {
      child.stdout.on("data", () => {
        const [, uri, browser] = /Neo4j is ready at (\S+)\n.* (http\S+)\n/.exec(output) ?? [];
        if (uri) resolve({ uri, browser });
      });
      void closed.then(() => reject(new Error(output)));
    });
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  return { child, ready, closed };
}

async function query(uri: string, cypher: string) {
  const driver = neo4j.driver(uri, neo4j.auth.basic("neo4j", password));
  const { records } = await driver.executeQuery(cypher).finally(() => driver.close());
  return records.map((record) => record.get(0));
}

afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
  if (root) rmSync(root, { recursive: true, force: true, maxRetries: 10 });
});

describeWithNeo4j("locum neo4j", () => {
  // One test, because each boot takes seconds.
  it("serves, holds its directory, dies with its parent and keeps its data", { timeout: 240_000 }, async () => {
    root = mkdtempSync(join(tmpdir(), "locum-test-"));
    const dir = join(root, "my données");
    const first = launch(dir, { NEO4J_PASSWORD: password });
    const { uri, browser } = await first.ready();
    await query(uri, "CREATE (:Note {text: 'kept'})");
    const page = await fetch(browser);
    expect(await page.text()).toContain("Neo4j Browser");
    expect(page.headers.get("content-security-policy")).toContain("default-src 'self'");
    if (process.platform !== "win32") expect(statSync(join(dir, "password")).mode & 0o777).toBe(0o600);

    expect(await launch(dir).closed).toEqual({
      code: 2,
      output: expect.stringMatching(/^.*is in use by process.*\n$/),
    });

    first.child.kill("SIGKILL");
    await first.closed;
    // Neo4j locks its store, so this boots only if the first one has gone.
    const second = launch(dir);
    expect(await query((await second.ready()).uri, "MATCH (n:Note) RETURN n.text")).toEqual(["kept"]);
    second.child.kill("SIGTERM");
    expect((await second.closed).code).toBe(0);
  });
});
