import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { jarsAreCached } from "./jars.js";
import { RELEASES, USUAL_RELEASE, type Release } from "./releases.js";

/** A sentence that says what this machine lacks to run Neo4j, or undefined if it has everything. */
export function missingTools({ version, oldestJava }: Release = RELEASES[USUAL_RELEASE]): string | undefined {
  const java = javaVersion();
  const needsMaven = !jarsAreCached(version) && !isOnPath(process.platform === "win32" ? "mvn.cmd" : "mvn");
  if (java !== undefined && java >= oldestJava) {
    return needsMaven ? "Downloading Neo4j needs Maven, and there is no mvn on the PATH." : undefined;
  }
  const found = java === undefined ? "there is no working java on the PATH" : `the java on the PATH is Java ${java}`;
  const maven = needsMaven ? "; downloading it also needs Maven (mvn)" : "";
  return `A local Neo4j needs Java ${oldestJava} or later, and ${found}${maven}.`;
}

function javaVersion(): number | undefined {
  const { status, stderr } = spawnSync("java", ["-version"], { encoding: "utf8", timeout: 60_000 });
  if (status !== 0) return undefined;
  // Up to Java 8 the version reads 1.8.
  const major = / version "(?:1\.)?(\d+)/.exec(stderr)?.[1];
  return major === undefined ? undefined : Number(major);
}

const isOnPath = (program: string) =>
  (process.env.PATH ?? "").split(delimiter).some((dir) => dir !== "" && existsSync(join(dir, program)));
