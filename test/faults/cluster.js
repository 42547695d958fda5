import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { cp, rename, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { startLocalNeo4j } from "../../dist/cli/local-neo4j/index.js";
import { serve } from "../real-data/processes.js";
import { startBoltProxy } from "../support/bolt-proxy.js";

/** The servers' LOCUM_MAX_STALENESS, in milliseconds. It is short so that faults need not last long. */
export const STALENESS = 2_000;
const LOG_LEVEL_ERROR = 50;

function startReaper(dir) {
  const child = spawn(process.execPath, [fileURLToPath(new URL("reaper.js", import.meta.url)), dir], {
    // Out of reach of the Ctrl-C that ends the run.
    detached: true,
    stdio: ["pipe", "ignore", "inherit"],
  });
  const tell = (line) => child.stdin.writable && child.stdin.write(`${line}\n`);
  return {
    watch(id, ended) {
      tell(`started ${id}`);
      void ended.then(() => tell(`ended ${id}`));
    },
    async reap() {
      child.stdin.end();
      await once(child, "close");
    },
  };
}

function neo4jIn(dir, reaper) {
  const [home, copy] = [join(dir, "neo4j"), join(dir, "copy")];
  let group;
  const neo4j = {
    /** Its address and password, while it is up. */
    running: undefined,
    async start() {
      const running = await startLocalNeo4j({ dir: home, port: 0, httpPort: 0, heap: "2g" });
      // The JVM and its tether are a process group of their own.
      group = -JSON.parse(readFileSync(join(home, "locum.lock"), "utf8")).child;
      reaper.watch(group, running.exited);
      neo4j.running = running;
    },
    async kill() {
      const { exited } = neo4j.running;
      neo4j.running = undefined;
      process.kill(group, "SIGKILL");
      await exited;
    },
    freeze: () => process.kill(group, "SIGSTOP"),
    thaw: () => process.kill(group, "SIGCONT"),
    /** As a snapshot of its disk would be. */
    async takeCopy() {
      neo4j.freeze();
      await cp(join(home, "data"), copy, { recursive: true }).finally(neo4j.thaw);
    },
    async restoreCopy() {
      await neo4j.kill();
      await rm(join(home, "data"), { recursive: true });
      await rename(copy, join(home, "data"));
      await neo4j.start();
    },
  };
  return neo4j;
}

/** A `locum serve` with a proxy of its own, so that its link alone can fail. */
async function serverOn(neo4j, name, reaper, complaints) {
  const proxy = await startBoltProxy(() => neo4j.running?.uri);
  const server = {
    name,
    proxy,
    /** The present process: its `url`, when by its own clock it last logged, and whether the suite has `killed` it. */
    life: { killed: true },
    async start(env = {}) {
      const life = { killed: false };
      const onSpawn = (child) => {
        life.child = child;
        life.closed = once(child, "close");
        reaper.watch(child.pid, life.closed);
        // What is not a log's line is progress, or a crash.
        const printed = [];
        child.on("close", (code, signal) => {
          if (!life.killed) complaints.push([`${name} ended (${signal ?? code}).`, ...printed.slice(-30)].join("\n"));
        });
        createInterface({ input: child.stderr }).on("line", (line) => {
          if (!/^{"level".*}$/.test(line)) return void printed.push(line);
          const { level, time, issuer } = JSON.parse(line);
          life.loggedAt = time;
          // On a busy machine the suite's own identity provider can be too slow, which is no fault of the server.
          if (level >= LOG_LEVEL_ERROR && !issuer) complaints.push(`${name} logged: ${line.slice(0, 2_000)}`);
        });
      };
      const served = await serve({ ...neo4j.running, uri: proxy.uri }, "default", {
        env: { LOCUM_MAX_STALENESS: `PT${STALENESS / 1000}S`, ...env },
        stderr: "pipe",
        onSpawn,
      });
      server.life = Object.assign(life, served);
    },
    async kill() {
      server.life.killed = true;
      server.life.child.kill("SIGKILL");
      await server.life.closed;
    },
    async restart(env) {
      await server.kill();
      await server.start(env);
    },
    freeze: () => server.life.child.kill("SIGSTOP"),
    thaw: () => server.life.child.kill("SIGCONT"),
  };
  return server;
}

/** One Neo4j and three servers, none of which outlives this process. */
export function newCluster() {
  const dir = mkdtempSync(join(tmpdir(), "locum-faults-"));
  const reaper = startReaper(dir);
  const cluster = {
    neo4j: neo4jIn(dir, reaper),
    servers: [],
    /** Errors that servers have logged, and ends that nobody asked for. */
    complaints: [],
    async start() {
      await cluster.neo4j.start();
      for (const name of ["A", "B", "C"]) {
        cluster.servers.push(await serverOn(cluster.neo4j, name, reaper, cluster.complaints));
      }
      await Promise.all(cluster.servers.map((server) => server.start()));
    },
    async stop() {
      for (const { proxy } of cluster.servers) proxy.close();
      await reaper.reap();
    },
  };
  return cluster;
}
