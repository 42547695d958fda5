/*
 * Measures `locum gateway`, with enforcement and without, beside Hive Gateway and @apollo/gateway, which enforce nothing.
 * Usage: npm run bench:gateway -- [--rounds 5] [--seconds 5] [--warm-up 15] [--connections 16]
 */
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { composeServices } from "@theguild/federation-composition";
import { parse } from "graphql";
import { startIssuer } from "../../examples/federation/issuer.js";
import { startLocum, startPeers } from "./gateways.js";
import { load } from "./load.js";
import { answerWith, QUERY, startSubgraphs } from "./subgraphs.js";

const DEFAULTS = { rounds: 5, seconds: 5, "warm-up": 15, connections: 16 };
const { values } = parseArgs({
  options: Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, { type: "string" }])),
});
const [rounds, seconds, warmUp, connections] = Object.entries(DEFAULTS).map(([name, fallback]) => {
  const value = Number(values[name] ?? fallback);
  if (Number.isInteger(value) && value > 0) return value;
  console.error(`--${name} takes a whole number above 0.`);
  return process.exit(2);
});

const scratch = mkdtempSync(join(tmpdir(), "locum-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(2));
const loadBefore = loadavg()[0];

const upstream = { requests: 0 };
const [marked, plain] = [await startSubgraphs(true, upstream), await startSubgraphs(false, upstream)];
const { supergraphSdl, errors } = composeServices(plain.map(({ sdl, ...rest }) => ({ ...rest, typeDefs: parse(sdl) })));
assert.equal(errors, undefined);
writeFileSync(join(scratch, "supergraph.graphql"), supergraphSdl);

const issuer = await startIssuer("bench");
const settings = { LOCUM_OIDC_ISSUER: issuer.url, LOCUM_OIDC_AUDIENCE: "bench" };
const enforcing = await startLocum("Locum, enforcing", marked, settings);
const open = await startLocum("Locum, no directives", plain, settings);
const peers = await startPeers(join(scratch, "supergraph.graphql"), scratch);
const gateways = [enforcing, open, ...peers];

async function headersOf(user) {
  const signIn = user && { authorization: `Bearer ${await issuer.tokenOf({ sub: user })}` };
  return { "content-type": "application/json", ...signIn };
}

async function ask({ origin }, user, query = QUERY) {
  const request = { method: "POST", headers: await headersOf(user), body: JSON.stringify({ query }) };
  return (await fetch(`${origin}/graphql`, request)).text();
}

/** Each of the three directives must be seen to deny someone, or the enforced figure would mean nothing. */
async function verifyEnforcement() {
  const answerTo = async (user, query) => JSON.parse(await ask(enforcing, user, query));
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

await verifyEnforcement();
for (const gateway of gateways) {
  // Only the enforcing one gets a token, so signing in counts as a cost of enforcement.
  const user = gateway === enforcing ? "deputy" : undefined;
  Object.assign(gateway, { headers: await headersOf(user), expected: await ask(gateway, user), runs: [] });
  assert.deepEqual(
    JSON.parse(gateway.expected),
    answerWith(() => true),
    `${gateway.name} answered ${gateway.expected}`,
  );
}

console.log(`Answers are verified. Warming each up for ${warmUp} s, then ${rounds} rounds of ${seconds} s each.`);
for (const gateway of gateways) await load(gateway, QUERY, { connections, seconds: warmUp });
for (let round = 0; round < rounds; round++) {
  // Each round starts with another gateway, so that none always follows the same one.
  for (const gateway of gateways.map((_, i) => gateways[(i + round) % gateways.length])) {
    upstream.requests = 0;
    const run = await load(gateway, QUERY, { connections, seconds });
    gateway.runs.push({ ...run, upstream: upstream.requests / run.requests });
  }
  console.log(
    `Round ${round + 1}: ${gateways.map(({ runs }) => Math.round(runs[round].perSecond)).join(", ")} a second`,
  );
}

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
const figures = ({ runs }, key) => runs.map((run) => run[key]);
const ratios = (a, b, key) => a.runs.map((run, round) => run[key] / b.runs[round][key]);
const spread = (numbers, digits) =>
  `${median(numbers).toFixed(digits)} (${Math.min(...numbers).toFixed(digits)} to ${Math.max(...numbers).toFixed(digits)})`;

console.log(`\nNode ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}.`);
console.log(
  `Load average before: ${loadBefore.toFixed(1)}. ${connections} connections. Medians, with the range of the rounds.`,
);
console.table(
  Object.fromEntries(
    gateways.map((gateway) => [
      gateway.name,
      {
        "requests/s": spread(figures(gateway, "perSecond"), 0),
        "CPU ms a request": spread(figures(gateway, "cpuMs"), 2),
        "subgraph calls a request": median(figures(gateway, "upstream")).toFixed(2),
      },
    ]),
  ),
);
const [fastest] = peers.toSorted((a, b) => median(figures(b, "perSecond")) - median(figures(a, "perSecond")));
if (fastest) {
  console.log(`Locum, enforcing, beside the faster peer, ${fastest.name}:`);
  console.log(`  times the requests a second: ${spread(ratios(enforcing, fastest, "perSecond"), 2)}`);
  console.log(`  times the CPU a request: ${spread(ratios(enforcing, fastest, "cpuMs"), 2)}`);
}
const percent = (key, change) =>
  spread(
    ratios(enforcing, open, key).map((ratio) => 100 * change(ratio)),
    1,
  );
console.log("What enforcement costs:");
console.log(`  % fewer requests a second: ${percent("perSecond", (ratio) => 1 - ratio)}`);
console.log(`  % more CPU a request: ${percent("cpuMs", (ratio) => ratio - 1)}`);
process.exit();
