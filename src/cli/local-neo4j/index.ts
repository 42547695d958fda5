import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import neo4j from "neo4j-driver";
import { CannotRun } from "../cannot-run.js";
import { boot } from "./boot.js";
import { refuseForeignHome, refuseOtherRelease, writeSettings } from "./home.js";
import { cachedJars } from "./jars.js";
import { type Lock, tryLock } from "./lock.js";
import { passwordFile, refuseUnfitPassword, settlePassword, USERNAME } from "./password.js";
import { freePorts, LOOPBACK } from "./ports.js";
import { RELEASES, USUAL_RELEASE, type ReleaseName } from "./releases.js";
import { missingTools } from "./tools.js";
import { Neo4jUnavailable } from "./unavailable.js";

export { holdsData } from "./home.js";
export { missingTools, Neo4jUnavailable, passwordFile };

export interface LocalNeo4jOptions {
  /** Where the data, logs and password are kept. */
  dir: string;
  /** The Bolt port; 0 picks a free one. */
  port: number;
  /** Browser's port; 0 picks a free one. */
  httpPort: number;
  /** The most that the JVM's heap may grow to, such as `4g`. */
  heap: string;
  release?: ReleaseName | undefined;
  /** Without one, it is the directory's, or else generated. */
  password?: string | undefined;
  onProgress?: (line: string) => void;
}

export interface LocalNeo4j {
  uri: string;
  /** Opens Browser with the address and the user filled in. */
  browserUrl: string;
  username: string;
  password: string;
  stop(): Promise<void>;
  /** Resolves when Neo4j has ended, and never rejects. `requested` is whether `stop` had been called. */
  exited: Promise<{ code: number; requested: boolean }>;
}

/**
 * Boots Neo4j Community, with its Browser, on loopback. It ends when this process does.
 *
 * @throws Neo4jUnavailable if it cannot be had on this machine, and CannotRun for any other problem of the user's.
 */
export async function startLocalNeo4j(options: LocalNeo4jOptions): Promise<LocalNeo4j> {
  const { heap, password, release = USUAL_RELEASE, onProgress = () => undefined } = options;
  if (!/^[1-9]\d*[mg]$/i.test(heap)) throw new CannotRun(`The heap must be a size such as 512m or 4g, not "${heap}".`);
  if (!Object.hasOwn(RELEASES, release)) {
    throw new CannotRun(`The release must be ${Object.keys(RELEASES).join(" or ")}, not "${release}".`);
  }
  const missing = missingTools(RELEASES[release]);
  if (missing) throw new Neo4jUnavailable(missing);
  if (password !== undefined) refuseUnfitPassword(password);

  const dir = resolve(options.dir);
  let lock: Lock | undefined;
  try {
    lock = await claim(dir);
    refuseOtherRelease(dir, release);
    return await startIn(dir, lock, { ...options, release, onProgress });
  } catch (error) {
    lock?.release();
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new CannotRun(`Neo4j cannot use the directory ${dir}: ${error.message}`, { cause: error });
  }
}

/** Waits for the end of the Neo4j in `dir`. @throws CannotRun unless it was asked to stop, and did so without a fault. */
export async function mustEndCleanly({ exited }: LocalNeo4j, dir: string): Promise<void> {
  const { code, requested } = await exited;
  if (requested && code === 0) return;
  const how = requested ? "did not stop cleanly" : "stopped unexpectedly";
  throw new CannotRun(`Neo4j ${how} (exit code ${code}). Its logs are in ${resolve(dir, "logs")}.`);
}

async function claim(dir: string): Promise<Lock> {
  mkdirSync(dir, { recursive: true, mode: 0o700 });
  refuseForeignHome(dir);
  const file = join(dir, "locum.lock");
  const lock = await tryLock(file);
  if ("heldBy" in lock) {
    throw new CannotRun(`${dir} is in use by process ${lock.heldBy}; stop it, or delete ${file} if it is not Locum.`);
  }
  return lock;
}

async function startIn(
  dir: string,
  lock: Lock,
  options: LocalNeo4jOptions & { release: ReleaseName; onProgress: (line: string) => void },
): Promise<LocalNeo4j> {
  const release = RELEASES[options.release];
  const wanted = { bolt: options.port, http: options.httpPort };
  // Before the download, to fail early, and after it, since it can take minutes.
  await freePorts(wanted);
  const jars = await cachedJars(options.onProgress, release);
  const ports = await freePorts(wanted);
  const password = settlePassword(dir, options.password);
  writeSettings(dir, ports, options.release);

  options.onProgress(`Starting Neo4j ${release.version} in ${dir}`);
  const jvm = await boot(dir, jars, release.mainClass, options.heap, lock);
  let requested = false;
  const exited = jvm.exited.then(({ code }) => {
    lock.release();
    return { code, requested };
  });
  const local: LocalNeo4j = {
    uri: `bolt://${LOOPBACK}:${ports.bolt}`,
    browserUrl: `http://${LOOPBACK}:${ports.http}/browser/?dbms=bolt://${USERNAME}@${LOOPBACK}:${ports.bolt}`,
    username: USERNAME,
    password,
    exited,
    async stop() {
      requested = true;
      await jvm.stop();
      await exited;
    },
  };
  await signIn(local, dir);
  return local;
}

/** The password may have been changed in Browser since it was kept. */
async function signIn(local: LocalNeo4j, dir: string): Promise<void> {
  const driver = neo4j.driver(local.uri, neo4j.auth.basic(local.username, local.password));
  try {
    await driver.getServerInfo({ database: "neo4j" });
  } catch (error) {
    await local.stop();
    const { code, message } = error as { code?: string; message: string };
    throw new CannotRun(
      code === "Neo.ClientError.Security.Unauthorized"
        ? `The Neo4j in ${dir} refuses the password; if it was changed, put the new one in ${passwordFile(dir)}.`
        : `Neo4j started but does not answer (${message.replace(/\s+/g, " ")}). Its logs are in ${join(dir, "logs")}.`,
    );
  } finally {
    await driver.close();
  }
}
