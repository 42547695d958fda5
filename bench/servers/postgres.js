import { randomUUID } from "node:crypto";
import { chownSync, existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { findProgram } from "../harness/installed.js";
import { run, scratchFolder, start } from "../harness/processes.js";
import { freePorts, LOOPBACK, untilReady } from "./listening.js";

const DEBIAN = "/usr/lib/postgresql";
const MS_A_TICK = 10;
/** Nothing waits for a disk, and every table fits in memory. */
const SETTINGS = {
  listen_addresses: LOOPBACK,
  unix_socket_directories: "",
  fsync: "off",
  synchronous_commit: "off",
  full_page_writes: "off",
  shared_buffers: "1GB",
  random_page_cost: 1.1,
  max_connections: 200,
  jit: "off",
  track_commit_timestamp: "on",
  log_min_messages: "fatal",
};

/** The folder of its programs, if it is installed. */
export function findPostgres() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const initdb = findProgram(
    "initdb",
    versions.map((version) => join(DEBIAN, version, "bin")),
  );
  return initdb && dirname(realpathSync(initdb));
}

/** Of a process and its children, present and past. Only Linux tells. */
export function cpuMsOf(pid) {
  try {
    const [, fields] = readFileSync(`/proc/${pid}/stat`, "utf8").split(/\) (?=\w )/);
    const ticks = fields.split(" ").slice(11, 15).map(Number);
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
    return [...ticks.map((each) => each * MS_A_TICK), ...children.map(cpuMsOf)].reduce((sum, ms) => sum + ms);
  } catch (error) {
    // A child has just ended.
    if (typeof pid === "string" && (error.code === "ENOENT" || error.code === "ESRCH")) return 0;
    throw error;
  }
}

/** PostgreSQL does not run as root. */
async function ownerOf(folder) {
  if (process.getuid() !== 0) return {};
  const idOf = async (flag) => Number((await run("id", [flag, "nobody"])).stdout);
  const [uid, gid] = [await idOf("-u"), await idOf("-g")];
  chownSync(folder, uid, gid);
  return { uid, gid };
}

/** A new cluster, which is removed at the end. */
export async function startPostgres(programs) {
  const [folder, password, [port]] = [scratchFolder(), randomUUID(), await freePorts(1)];
  const options = { ...(await ownerOf(folder)), cwd: folder, env: {} };
  writeFileSync(join(folder, "password"), password, { mode: 0o644 });
  const cluster = [
    "-D",
    "data",
    "-U",
    "bench",
    "-A",
    "password",
    "--pwfile=password",
    "-E",
    "UTF8",
    "--no-locale",
    "-N",
  ];
  await run(join(programs, "initdb"), cluster, options);
  const flags = Object.entries({ ...SETTINGS, port }).map(([name, value]) => `--${name}=${value}`);
  const child = start(join(programs, "postgres"), ["-D", "data", ...flags], {
    ...options,
    signal: "SIGINT",
    stdio: "ignore",
  });

  const uriOf = (name) => `postgres://bench:${password}@${LOOPBACK}:${port}/${name}?sslmode=disable`;
  const sql = (name, text) => run(join(programs, "psql"), ["-XAtc", text, uriOf(name)], { env: {} });
  const { stdout } = await untilReady("PostgreSQL", child, () => sql("postgres", "SHOW server_version"));
  async function database(name) {
    await sql("postgres", `CREATE DATABASE ${name}`);
    return { uri: uriOf(name), analyze: () => sql(name, "VACUUM ANALYZE"), cpuMs: () => cpuMsOf(child.pid) };
  }
  return { version: stdout.trim().split(" ")[0], database };
}
