import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const HOST = "127.0.0.1";
const bench = new URL("../../bench/", import.meta.url);

// With none of these variables set, neither router reports usage. The gateway's anonymous metrics need telling.
for (const name of Object.keys(process.env)) if (/^(APOLLO|HIVE|OTEL)_/.test(name)) delete process.env[name];
process.env.APOLLO_TELEMETRY_DISABLED = "true";

const load = createRequire(new URL("package.json", bench));
const { ApolloGateway, RemoteGraphQLDataSource } = load("@apollo/gateway");
const { ApolloServer } = load("@apollo/server");
const disabled = load("@apollo/server/plugin/disabled");
const { startStandaloneServer } = load("@apollo/server/standalone");
const { buildSubgraphSchema } = load("@apollo/subgraph");
const { parse } = load("graphql");

async function startApollo(options) {
  const plugins = Object.values(disabled).map((plugin) => plugin());
  const server = new ApolloServer({ ...options, plugins, includeStacktraceInErrorResponses: false });
  const { url } = await startStandaloneServer(server, {
    listen: { host: HOST, port: 0 },
    context: ({ req }) => ({ authorization: req.headers.authorization }),
  });
  return { url, stop: () => server.stop() };
}

export const startService = ({ sdl, resolvers }) =>
  startApollo({ schema: buildSubgraphSchema({ typeDefs: parse(sdl), resolvers }) });

export function startApolloGateway(supergraphSdl) {
  const willSendRequest = ({ request, context }) => {
    if (context.authorization) request.http.headers.set("authorization", context.authorization);
  };
  const buildService = ({ url }) => new RemoteGraphQLDataSource({ url, willSendRequest });
  return startApollo({ gateway: new ApolloGateway({ supergraphSdl, buildService }) });
}

const HIVE_CONFIG = `export const gatewayConfig = {
  propagateHeaders: {
    fromClientToSubgraphs: ({ request }) => ({ authorization: request.headers.get("authorization") ?? "" }),
  },
};`;

async function freePort() {
  const server = createServer();
  await once(server.listen(0, HOST), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function startHiveGateway(supergraphSdl) {
  const cwd = mkdtempSync(join(tmpdir(), "locum-hive-"));
  writeFileSync(join(cwd, "supergraph.graphql"), supergraphSdl);
  writeFileSync(join(cwd, "gateway.config.mjs"), HIVE_CONFIG);
  const port = await freePort();
  const program = fileURLToPath(new URL("node_modules/.bin/hive-gateway", bench));
  const flags = ["supergraph", "supergraph.graphql", "--host", HOST, "--port", `${port}`];
  const child = spawn(process.execPath, [program, ...flags], { cwd });
  const closed = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  async function stop() {
    child.kill();
    await closed;
    rmSync(cwd, { recursive: true });
  }
  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    if (/Listening on/.test(output)) return { url: `http://${HOST}:${port}/graphql`, stop };
    await sleep(100);
  }
  await stop();
  throw new Error(`Hive Gateway did not start:\n${output}`);
}
