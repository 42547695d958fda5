import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { Neo4jUnavailable, startLocalNeo4j } from "../../src/cli/local-neo4j/index.js";
import type { ReleaseName } from "../../src/cli/local-neo4j/releases.js";

export interface TestNeo4j {
  uri: string;
  username: string;
  password: string;
}

declare module "vitest" {
  interface ProvidedContext {
    neo4j: TestNeo4j | undefined;
  }
}

/** Boots the one Neo4j that all tests of a run share. NEO4J_URI is never used: it may be someone's real database. */
export default async function setup(project: TestProject) {
  const { CI, LOCUM_TEST_NEO4J, LOCUM_TEST_NEO4J_RELEASE, LOCUM_TEST_NEO4J_URI, LOCUM_TEST_NEO4J_PASSWORD } =
    process.env;
  // Workers, and the commands that they run, inherit this environment.
  for (const name of Object.keys(process.env)) {
    if (/^(NEO4J|LOCUM)_/.test(name) && !/^LOCUM_(TEST_|HISTORIES$|SEED$)/.test(name)) delete process.env[name];
  }

  if (LOCUM_TEST_NEO4J === "off") return withoutNeo4j(project, "LOCUM_TEST_NEO4J is off.");
  if (LOCUM_TEST_NEO4J_URI) {
    project.provide("neo4j", {
      uri: LOCUM_TEST_NEO4J_URI,
      username: "neo4j",
      password: LOCUM_TEST_NEO4J_PASSWORD ?? "",
    });
    return undefined;
  }

  const dir = mkdtempSync(join(tmpdir(), "locum-test-neo4j-"));
  const removeDir = () => rmSync(dir, { recursive: true, force: true });
  try {
    const release = (LOCUM_TEST_NEO4J_RELEASE || undefined) as ReleaseName | undefined;
    const local = await startLocalNeo4j({ dir, release, port: 0, httpPort: 0, heap: "2g", onProgress: console.error });
    project.provide("neo4j", { uri: local.uri, username: local.username, password: local.password });
    return () => local.stop().finally(removeDir);
  } catch (error) {
    removeDir();
    if (!(error instanceof Neo4jUnavailable)) throw error;
    if (CI && !["false", "0"].includes(CI)) {
      throw new Error(`Under CI the tests that need Neo4j may not be skipped. ${error.message}`, { cause: error });
    }
    return withoutNeo4j(project, error.message);
  }
}

function withoutNeo4j(project: TestProject, why: string) {
  project.provide("neo4j", undefined);
  return () => {
    const skipped = project.vitest.state.getTestModules().flatMap((module) => {
      const count = [...module.children.allTests("skipped")].length;
      return count === 0 ? [] : [`  ${module.relativeModuleId}: ${count} skipped`];
    });
    if (skipped.length > 0)
      console.warn([`The tests that need Neo4j were skipped. ${why}`, ...skipped.sort()].join("\n"));
  };
}
