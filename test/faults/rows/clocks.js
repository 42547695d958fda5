import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { Clients } from "../clients.js";
import { expiry } from "../races.js";
import { readStored } from "../stored.js";
import { until } from "../waiting.js";

const [HOUR, DAY] = [3_600_000, 86_400_000];
const AUDIENCE = "https://locum.example";
/** Milliseconds by which a server may trail Neo4j's clock: the quickest of its many polls must have taken no longer. */
const CLOCK_LAG = 500;

async function startIssuer() {
  const { privateKey, publicKey } = await generateKeyPair("ES256");
  const keys = [await exportJWK(publicKey)];
  const server = createServer((_, response) => {
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ issuer, jwks_uri: `${issuer}/keys`, keys }));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const fromNow = (milliseconds) => Math.round((Date.now() + milliseconds) / 1000);
  return {
    env: { LOCUM_OIDC_ISSUER: issuer, LOCUM_OIDC_AUDIENCE: AUDIENCE },
    token: (from, to) =>
      new SignJWT({ iss: issuer, aud: AUDIENCE, sub: "ana", nbf: fromNow(from), exp: fromNow(to) })
        .setProtectedHeader({ alg: "ES256" })
        .sign(privateKey),
  };
}

async function putClockOut(server, error, env) {
  const shim = new URL("../wrong-clock.js", import.meta.url);
  await server.restart({ ...env, NODE_OPTIONS: `--import=${shim}`, CLOCK_ERROR: error });
  // The date on a warning shows that the shim has taken.
  server.proxy.down();
  const loggedAt = await until("a warning", () => server.life.loggedAt);
  server.proxy.up();
  assert(Math.abs(loggedAt - error - Date.now()) < HOUR, `The clock of ${server.name} is not out.`);
}

async function signingIn(trial, server, issuer) {
  const verdict = (clients, secret) =>
    until("a verdict", async () => {
      const { error = "in" } = await clients.ask(server, "{ revision }", {}, { authorization: `Bearer ${secret}` });
      return error !== "UNAVAILABLE" && error;
    });
  const tokens = [await issuer.token(-HOUR, HOUR), await issuer.token(-HOUR, -60_000), await issuer.token(HOUR, DAY)];
  assert.deepEqual(
    await Promise.all(tokens.map((token) => verdict(new Clients("default"), token))),
    ["in", "UNAUTHENTICATED", "UNAUTHENTICATED"],
    `${server.name} misjudges a token that is good, one that is over, or one that is yet to begin.`,
  );

  const { clients } = trial;
  const create = 'mutation($until: DateTime) { createKey(input: { user: "ana-0", until: $until }) { secret } }';
  const { createKey } = await clients.insist(server, create, { until: new Date(Date.now() + HOUR) });
  assert.equal(await verdict(clients, createKey.secret), "in", `${server.name} ends a key early.`);
  const brief = await until("a key", async () => {
    const end = Date.now() + 2_000;
    const { data } = await clients.ask(server, create, { until: new Date(end) });
    return data && { end, secret: data.createKey.secret };
  });
  await sleep(brief.end + CLOCK_LAG - Date.now());
  assert.equal(await verdict(clients, brief.secret), "UNAUTHENTICATED", `${server.name} ends a key late.`);
  trial.count("keys and tokens", tokens.length + 2);
}

/** With no write to prompt it, an ending is still stored. */
async function swept(trial, server) {
  const lane = trial.newLane([server]);
  const root = await lane.assign("ana", "chain");
  const id = await lane.establish((id) =>
    lane.lending("ana", root, ["ben"], "chain", { id, validity: { for: "PT1S" } }),
  );
  await until("the sweep", async () => {
    const { graph } = await readStored(trial.neo4j.running, trial.clients.tenant);
    return graph.find((grant) => grant.id === id).endReason === "EXPIRED";
  });
}

export async function clocksWrong(trial, sizes) {
  const [ahead, behind] = trial.chance.shuffled(trial.servers);
  const issuer = await startIssuer();
  await Promise.all([putClockOut(ahead, DAY, issuer.env), putClockOut(behind, -DAY, issuer.env)]);
  await Promise.all([ahead, behind].map((server) => signingIn(trial, server, issuer)));
  await swept(trial, behind);

  for (const server of trial.servers) for (let i = 0; i < 2; i++) trial.keepPlaying(expiry, [server]);
  trial.keepChecking();
  const lent = () => trial.clients.writes.filter(({ ok, input }) => ok && input.validity).length;
  for (let loans = 0; loans <= 10 * sizes.rounds ** 2; loans++) await until("another loan", () => lent() > loans);
  const counts = await trial.verdict({ clockLag: CLOCK_LAG });
  await Promise.all([ahead.restart(), behind.restart()]);
  return counts;
}
