import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { type Lock, tryLock } from "./lock.js";
import { RELEASES, USUAL_RELEASE, type Release } from "./releases.js";
import { runTethered } from "./tether.js";
import { Neo4jUnavailable } from "./unavailable.js";

const BROWSER_VERSION = "5.24.0";
const COPY_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies";
const CONTENTS = "contents.txt";

const pomOf = (version: string) => `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>locum</groupId><artifactId>local-neo4j</artifactId><version>1</version><packaging>pom</packaging>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>${version}</version></dependency>
    <dependency>
      <groupId>org.neo4j.client</groupId><artifactId>neo4j-browser</artifactId><version>${BROWSER_VERSION}</version>
    </dependency>
  </dependencies>
</project>
`;

type OnProgress = (line: string) => void;

function cacheDir(): string {
  const chosen = process.env.XDG_CACHE_HOME;
  return join(chosen && isAbsolute(chosen) ? chosen : join(homedir(), ".cache"), "locum");
}

const jarsDir = (version: string) => join(cacheDir(), `neo4j-${version}`);

/** Checks every jar, because cache cleaners remove files one by one. */
export function jarsAreCached(version: string): boolean {
  const dir = jarsDir(version);
  try {
    return readFileSync(join(dir, CONTENTS), "utf8")
      .split("\n")
      .every((jar) => existsSync(join(dir, jar)));
  } catch {
    return false;
  }
}

/** The folder of Neo4j's jars, fetched if need be. It appears whole or not at all. */
export async function cachedJars(
  onProgress: OnProgress,
  { version }: Release = RELEASES[USUAL_RELEASE],
): Promise<string> {
  if (jarsAreCached(version)) return jarsDir(version);
  let lock: Lock | undefined;
  try {
    mkdirSync(cacheDir(), { recursive: true });
    lock = await waitForTurn(version, onProgress);
    if (!jarsAreCached(version)) await fetchJars(version, lock, onProgress);
    return jarsDir(version);
  } catch (error) {
    throw new Neo4jUnavailable(`Neo4j could not be downloaded: ${(error as Error).message}`, { cause: error });
  } finally {
    lock?.release();
  }
}

/** Maven's own repository is not safe for two writers. */
async function waitForTurn(version: string, onProgress: OnProgress): Promise<Lock> {
  const file = `${jarsDir(version)}.lock`;
  let lock = await tryLock(file);
  if ("heldBy" in lock) onProgress(`Waiting for process ${lock.heldBy}, which is downloading Neo4j (${file}).`);
  while ("heldBy" in lock) {
    await sleep(500);
    lock = await tryLock(file);
  }
  return lock;
}

async function fetchJars(version: string, lock: Lock, onProgress: OnProgress): Promise<void> {
  const staging = `${jarsDir(version)}.part`;
  rmSync(staging, { recursive: true, force: true });
  mkdirSync(staging);
  try {
    onProgress(`Downloading Neo4j ${version} with Maven (about 140 MB, once) into ${jarsDir(version)}`);
    writeFileSync(join(staging, "pom.xml"), pomOf(version));
    await runMaven(staging, lock, onProgress);
    const lib = join(staging, "lib");
    const jars = readdirSync(lib);
    writeFileSync(join(lib, CONTENTS), jars.join("\n"));
    rmSync(jarsDir(version), { recursive: true, force: true });
    renameSync(lib, jarsDir(version));
    onProgress(`Downloaded Neo4j: ${jars.length} jars.`);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

async function runMaven(cwd: string, lock: Lock, onProgress: OnProgress): Promise<void> {
  // -U, or Maven remembers a failed download for a day.
  const args = ["-B", "-U", "--strict-checksums", COPY_GOAL, "-DincludeScope=runtime", "-DoutputDirectory=lib"];
  let files = 0;
  let bytes = 0;
  const maven = runTethered("mvn", args, {
    cwd,
    shell: process.platform === "win32",
    onLine(line) {
      const [, size, unit] = /Downloaded from .* \(([\d.]+) ([kM]?)B/.exec(line) ?? [];
      if (size === undefined) return;
      files += 1;
      bytes += Number(size) * (unit === "M" ? 1e6 : unit === "k" ? 1e3 : 1);
    },
  });
  lock.addChild(maven.pid);
  const ticker = setInterval(() => {
    onProgress(`Downloading Neo4j: ${files} files, ${Math.round(bytes / 1e6)} MB so far`);
  }, 5000);
  const { code, output } = await maven.exited;
  clearInterval(ticker);
  if (code === 0) return;
  const lines = output.map((line) => stripVTControlCharacters(line).trim()).filter(Boolean);
  const cause = lines.find((line) => line.startsWith("[ERROR]")) ?? lines[0] ?? `exit code ${code}`;
  throw new Error(`mvn said: ${cause.replace(/^\[ERROR\] | -> \[Help \d+\]$/g, "")}`);
}
