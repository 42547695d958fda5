import { readFileSync } from "node:fs";
import { skipped, versionOf } from "../harness/installed.js";
import { inBench } from "../harness/workers.js";
import { startNodeServer } from "../servers/listening.js";
import { LOCUM } from "../servers/locum.js";

export function startGateway(name, subgraphs, env) {
  const args = (port) => [
    ...[LOCUM, "gateway", "--memory", "--policy", inBench("gateway/policy.yaml")],
    ...subgraphs.flatMap(({ name, url }) => ["--subgraph", `${name}=${url}`]),
    ...["--port", port, "--log-level", "warn"],
  ];
  return startNodeServer(name, args, { env });
}

const PEERS = {
  "@graphql-hive/gateway"(supergraph, port) {
    const folder = inBench("node_modules/@graphql-hive/gateway");
    const { bin } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    return [
      `${folder}/${bin["hive-gateway"]}`,
      "supergraph",
      supergraph,
      "--host",
      "127.0.0.1",
      "--port",
      port,
      "--fork",
      "1",
    ];
  },
  "@apollo/gateway": (supergraph, port) => [inBench("gateway/apollo.js"), supergraph, port],
};

/** Those that are installed. They run in `cwd`, where they find no configuration. */
export async function startPeers(supergraph, cwd, report) {
  const peers = [];
  const options = { cwd, env: { APOLLO_TELEMETRY_DISABLED: "true" }, signal: "SIGKILL" };
  for (const [name, argsOf] of Object.entries(PEERS)) {
    const version = versionOf(name);
    if (version) peers.push(await startNodeServer(`${name} ${version}`, (port) => argsOf(supergraph, port), options));
    else report.note(skipped(name, "npm ci --prefix bench"));
  }
  return peers;
}
