// `locum gateway`, with enforcement and without, beside Hive Gateway and @apollo/gateway, which enforce nothing.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { composeServices } from "@theguild/federation-composition";
import { parse } from "graphql";
import { startIssuer } from "../../examples/federation/issuer.js";
import { startGateway, startPeers } from "../gateway/gateways.js";
import { answerWith, QUERY, startSubgraphs } from "../gateway/subgraphs.js";
import { clientOf, underLoad } from "../harness/load.js";
import { scratchFolder } from "../harness/processes.js";
import { profiled } from "../harness/profile.js";
import { atMost, progress } from "../harness/report.js";
import { figures, inRounds, median, ratios } from "../harness/rounds.js";

const [ENFORCING, OPEN] = ["Locum, enforcing", "Locum, no directives"];

/** Each of the three directives must be seen to deny someone, or the enforced figure would mean nothing. */
async function verifyEnforcement({ origin }, signIn) {
  const { post } = clientOf(origin, 1);
  const answerTo = async (user, query = QUERY) =>
    JSON.parse((await post("/graphql", await signIn(user), { query })).text);
  const lend = 'mutation { locumDelegate(input: { to: [{ user: "deputy" }], roles: ["critic"] }) { ok } }';
  assert.deepEqual(await answerTo("owner", lend), { data: { locumDelegate: { ok: true } } });
  assert.deepEqual((await answerTo(undefined)).data, { authors: null });
  const { authors } = (await answerTo("stranger")).data;
  assert.deepEqual(new Set(authors.map(({ reviews }) => reviews)), new Set([null]));
  assert.deepEqual(
    await answerTo("modest"),
    answerWith(({ stars }) => stars <= 3),
  );
  assert.deepEqual(
    await answerTo("southern"),
    answerWith(({ shelf }) => shelf === "south"),
  );
}

/**
 * Verifies a gateway's answer, and gives the work of keeping it busy for some seconds. The bodies differ in an unused
 * operation name, one for each connection, since a gateway may answer identical requests in flight with one execution.
 */
async function loadOn(gateway, headers, connections, upstream) {
  const { post } = clientOf(gateway.origin, connections);
  const { text: expected } = await post("/graphql", headers, { query: QUERY });
  assert.deepEqual(
    JSON.parse(expected),
    answerWith(() => true),
    `${gateway.name} answered ${expected}`,
  );
  async function ask(connection) {
    const { status, text } = await post("/graphql", headers, { query: `query Connection${connection} ${QUERY}` });
    if (text !== expected) throw new Error(`Under load, ${gateway.name} answered ${status} ${text}`);
  }
  return async (seconds) => {
    upstream.requests = 0;
    const run = await underLoad(gateway, connections, seconds, ask);
    return { ...run, upstream: upstream.requests / run.count };
  };
}

function reportOn(results, connections, report) {
  const of = (name, key) => figures(results[name], key);
  const over = (name, key) => ratios(of(ENFORCING, key), of(name, key));
  const row = (name) => [
    name,
    of(name, "perSecond"),
    of(name, "cpuMs"),
    median(of(name, "upstream")),
    over(name, "perSecond"),
    over(name, "cpuMs"),
  ];
  report.table(
    `${connections} connections.`,
    [
      "Gateway",
      "Requests a second",
      "CPU ms a request",
      "Subgraph calls a request",
      "Enforcing rate over this",
      "Enforcing CPU over this",
    ],
    Object.keys(results).map(row),
  );
  const cost = over(OPEN, "perSecond").map((ratio) => 100 * (1 - ratio));
  report.target("The gateway: % of its rate that enforcement costs", cost, atMost(15));
}

export async function measure(settings, report) {
  const { seconds, warmUp, connections } = settings.gateway;
  const [folder, upstream] = [scratchFolder(), { requests: 0 }];
  const [marked, plain] = [await startSubgraphs(true, upstream), await startSubgraphs(false, upstream)];
  const { supergraphSdl, errors } = composeServices(
    plain.map(({ sdl, ...rest }) => ({ ...rest, typeDefs: parse(sdl) })),
  );
  assert.equal(errors, undefined);
  const supergraph = join(folder, "supergraph.graphql");
  writeFileSync(supergraph, supergraphSdl);

  const issuer = await startIssuer("bench");
  const signIn = async (user) => user && { authorization: `Bearer ${await issuer.tokenOf({ sub: user })}` };
  const env = { LOCUM_OIDC_ISSUER: issuer.url, LOCUM_OIDC_AUDIENCE: "bench" };
  const [enforcing, open] = [await startGateway(ENFORCING, marked, env), await startGateway(OPEN, plain, env)];
  await verifyEnforcement(enforcing, signIn);
  const loads = {};
  for (const gateway of [enforcing, open, ...(await startPeers(supergraph, folder, report))]) {
    // Only the enforcing one gets a token, so signing in counts as a cost of enforcement.
    loads[gateway.name] = await loadOn(
      gateway,
      await signIn(gateway === enforcing ? "deputy" : undefined),
      connections,
      upstream,
    );
  }

  progress(`Answers are verified. Warming each up for ${warmUp} s`);
  for (const load of Object.values(loads)) await load(warmUp);
  const time = () => inRounds(settings.rounds, loads, (load) => load(seconds));
  reportOn(
    await profiled(settings, { "gateway enforcing": enforcing, "gateway open": open }, time),
    connections,
    report,
  );
}
