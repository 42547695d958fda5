import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const MS_TO_START = 60_000;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function isListening(port) {
  const socket = connect(port, "127.0.0.1");
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** One process, which inherits no settings, so that none finds a token to report usage with. */
async function start(name, argsOf, env, cwd) {
  const port = await freePort();
  const child = spawn(
    process.execPath,
    ["--import", new URL("report-cpu.js", import.meta.url).href, ...argsOf(`${port}`)],
    {
      cwd,
      env: { NODE_ENV: "production", ...env },
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    },
  );
  // Before its files are removed, which it would complain of.
  process.prependListener("exit", () => child.kill("SIGKILL"));
  for (const deadline = performance.now() + MS_TO_START; !(await isListening(port)); await sleep(100)) {
    if (child.exitCode !== null || performance.now() > deadline) throw new Error(`${name} did not start.`);
  }
  async function cpuMs() {
    child.send("cpu");
    const [{ user, system }] = await once(child, "message");
    return (user + system) / 1000;
  }
  return { name, origin: `http://127.0.0.1:${port}`, cpuMs };
}

export function startLocum(name, subgraphs, env) {
  const args = (port) => [
    ...[here("../../dist/cli/main.js"), "gateway", "--memory", "--policy", here("policy.yaml")],
    ...subgraphs.flatMap(({ name, url }) => ["--subgraph", `${name}=${url}`]),
    ...["--port", port, "--log-level", "warn"],
  ];
  return start(name, args, env);
}

const PEERS = {
  "@graphql-hive/gateway": (folder, { bin }, supergraph, port) => [
    ...[`${folder}/${bin["hive-gateway"]}`, "supergraph", supergraph],
    ...["--host", "127.0.0.1", "--port", port, "--fork", "1"],
  ],
  "@apollo/gateway": (_folder, _manifest, supergraph, port) => [here("apollo.js"), supergraph, port],
};

/** Those that are installed. They run in `cwd`, where they find no configuration. */
export async function startPeers(supergraph, cwd) {
  const peers = [];
  for (const [name, argsOf] of Object.entries(PEERS)) {
    const folder = here(`../node_modules/${name}`);
    if (!existsSync(folder)) {
      console.log(`Skipped ${name}, which is not installed. To install it: npm ci --prefix bench`);
      continue;
    }
    const manifest = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const args = (port) => argsOf(folder, manifest, supergraph, port);
    peers.push(await start(`${name} ${manifest.version}`, args, { APOLLO_TELEMETRY_DISABLED: "true" }, cwd));
  }
  return peers;
}
