import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { CannotRun } from "../../../src/cli/cannot-run.js";
import { holdsData, missingTools, Neo4jUnavailable, startLocalNeo4j } from "../../../src/cli/local-neo4j/index.js";
import { writeSettings } from "../../../src/cli/local-neo4j/home.js";
import { cachedJars } from "../../../src/cli/local-neo4j/jars.js";
import { settlePassword } from "../../../src/cli/local-neo4j/password.js";

// These run on a PATH of small shell scripts, to see machines that lack the tools. None of them boots a Neo4j.
describe.skipIf(process.platform === "win32")("before Neo4j boots", () => {
  let root: string;
  let dir: string;
  const install = (name: string, script: string) =>
    writeFileSync(join(root, "bin", name), `#!/bin/sh\nPATH=/usr/bin:/bin\n${script}\n`, { mode: 0o755 });
  const installJava = (version: string) => install("java", `echo 'openjdk version "${version}"' >&2`);
  const failure = (options = {}) =>
    startLocalNeo4j({ dir, port: 0, httpPort: 0, heap: "1g", ...options }).then(
      () => expect.unreachable(),
      (error) => error,
    );

  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), "locum-test-"));
    dir = join(root, "neo4j");
    mkdirSync(join(root, "bin"));
    vi.stubEnv("PATH", join(root, "bin"));
    vi.stubEnv("XDG_CACHE_HOME", join(root, "cache"));
  });
  afterEach(() => {
    vi.unstubAllEnvs();
    rmSync(root, { recursive: true });
  });

  it("says which tool is missing", async () => {
    expect(missingTools()).toMatch(/no working java.*Maven/);
    expect(await failure()).toBeInstanceOf(Neo4jUnavailable);
    installJava("1.8.0_402");
    expect(missingTools()).toContain("is Java 8");
    installJava("21.0.2");
    expect(missingTools()).toContain("no mvn");
  });

  it("takes a failed download as unavailable, and caches none of it", async () => {
    installJava("17");
    install("mvn", "mkdir lib; touch lib/a.jar; echo '[ERROR] No route -> [Help 1]'; exit 1");
    const error = await failure();
    expect(error).toBeInstanceOf(Neo4jUnavailable);
    expect(error.message).toBe("Neo4j could not be downloaded: mvn said: No route");
    expect(holdsData(dir)).toBe(false);
    rmSync(join(root, "bin", "mvn"));
    expect(missingTools()).toContain("no mvn");
  });

  it("downloads once for two callers, and again if a jar goes missing", async () => {
    install("mvn", `echo run >> '${root}/runs'; sleep 0.2; mkdir lib; touch lib/a.jar`);
    const [jars] = await Promise.all([cachedJars(vi.fn()), cachedJars(vi.fn())]);
    expect(readFileSync(join(root, "runs"), "utf8")).toBe("run\n");
    rmSync(join(jars, "a.jar"));
    expect(existsSync(join(await cachedJars(vi.fn()), "a.jar"))).toBe(true);
  });

  it("refuses bad settings before it downloads anything", async () => {
    installJava("17");
    install("mvn", "exit 1");
    const busy = createServer().listen(0, "127.0.0.1");
    await once(busy, "listening");
    const { port } = busy.address() as AddressInfo;
    mkdirSync(join(root, "theirs", "conf"), { recursive: true });
    writeFileSync(join(root, "theirs", "conf", "neo4j.conf"), "server.bolt.enabled=true\n");

    for (const [options, message] of [
      [{ port }, `Port ${port}, wanted for Neo4j, is in use.`],
      [{ httpPort: port }, "Neo4j Browser, is in use"],
      [{ port, httpPort: port }, "two ports"],
      [{ heap: "lots" }, "heap"],
      [{ release: "4.4" }, "must be 5.26 or 2026.08"],
      [{ password: "short" }, "at least 8"],
      [{ dir: join(root, "bin", "java") }, "cannot use the directory"],
      [{ dir: join(root, "theirs") }, "did not set up"],
    ] as const) {
      const error = await failure(options);
      expect(error.message).toContain(message);
      expect(error.constructor).toBe(CannotRun);
    }
    busy.close();
  });

  it("asks more of Java for a newer Neo4j, and keeps it off an older one's data", async () => {
    installJava("17");
    install("mvn", "exit 1");
    expect((await failure({ release: "2026.08" })).message).toContain("needs Java 21");
    installJava("21");
    mkdirSync(join(dir, "data", "databases", "system"), { recursive: true });
    writeSettings(dir, { bolt: 1, http: 2 }, "5.26");
    expect((await failure({ release: "2026.08" })).message).toContain("run it with --release 5.26");
  });

  it("keeps the password that the data was made with", () => {
    const password = settlePassword(dir, undefined);
    mkdirSync(join(dir, "data", "databases", "system"), { recursive: true });
    expect(settlePassword(dir, undefined)).toBe(password);
    expect(() => settlePassword(dir, "another one")).toThrow("not the password of the Neo4j in");
    rmSync(join(dir, "password"));
    expect(() => settlePassword(dir, undefined)).toThrow("set NEO4J_PASSWORD");
  });
});
