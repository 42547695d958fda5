import { once } from "node:events";
import { createInterface } from "node:readline";
import { createClient } from "graphql-sse";
import { pino } from "pino";
import { expect, it, onTestFinished, vi } from "vitest";
import { OPERATOR } from "../../../src/engine/index.js";
import { startServer } from "../../../src/http/index.js";
import { EventStream } from "../../../src/http/streams/event-stream.js";
import { MemoryStore } from "../../../src/store/index.js";
import { backupOf } from "../../support/backups.js";
import { officeOn } from "../../support/history.js";
import { OPERATOR_KEY, serveOffice } from "../../support/http.js";
import { AUDIENCE, startIdentityProvider } from "../../support/identity-provider.js";
import { codesOf, START } from "../../support/office.js";
import { describeEachStore, engineFor, HOUR } from "../../support/stores.js";
import { shortenMinutes } from "../../support/timers.js";

const EVENTS = `subscription($after: Revision, $where: EventFilter) {
  events(after: $after, where: $where) { revision command ended { id } } }`;
const STREAM = { accept: "text/event-stream" };

/** By the protocol's own client. It settles once the server has answered. */
async function subscribe(url, headers, variables = {}, query = EVENTS) {
  const results = [];
  const connected = deferred();
  const client = createClient({
    url: `${url}/graphql`,
    headers,
    retryAttempts: 0,
    on: { connected: connected.resolve },
  });
  onTestFinished(() => client.dispose());
  const ended = (async () => {
    for await (const result of client.iterate({ query, variables })) results.push(result);
    return results.flatMap(codesOf);
  })();
  await Promise.race([connected.promise, ended]);
  const events = async (count: number) => {
    await vi.waitFor(() => expect(results.length).toBeGreaterThanOrEqual(count), { timeout: 20_000, interval: 10 });
    return results.map(({ data }) => data.events);
  };
  return { results, ended, events };
}

function deferred() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

async function served(limits?, options?) {
  const office = await serveOffice(limits, options);
  onTestFinished(() => office.close());
  return { ...office, url: office.server.url };
}

async function serverOn(store, id) {
  const engine = await engineFor({ store, maxStaleness: 600_000 });
  const log = pino({ level: "silent" });
  const server = await startServer({ engine, host: "127.0.0.1", port: 0, operatorKey: OPERATOR_KEY, log });
  onTestFinished(() => server.close());
  return { ...server, operator: { authorization: `Bearer ${OPERATOR_KEY}`, "x-locum-tenant": id } };
}

describeEachStore("the subscription", (store) => {
  it("gives another server's events oldest first, each once, from now or from a revision", async () => {
    const { id, tenant, write, attempt } = await officeOn(store());
    const server = await serverOn(store(), id);
    const { url, operator } = server;
    const first = await write(null, "putUser", { id: "early" });
    const [now, cy, filtered] = await Promise.all([
      subscribe(url, operator),
      subscribe(url, { ...operator, "x-locum-user": "cy" }),
      subscribe(url, operator, { where: { grant: "to-cy" } }),
    ]);
    await attempt("eve", "revoke", { id: "to-cy" });
    await Promise.all(Array.from({ length: 60 }, (_, i) => write(null, "putUser", { id: `u${i}` })));
    const resumed = await subscribe(url, operator, { after: first.revision });
    await write("ana", "revoke", { id: "to-ben" });

    const all = await now.events(61);
    expect(all.map(({ revision }) => parseInt(revision))).toEqual(all.map((_, i) => parseInt(first.revision) + 1 + i));
    const last = {
      revision: tenant.snapshot().revision,
      command: "revoke",
      ended: [{ id: "to-ben" }, { id: "to-cy" }],
    };
    expect(all.at(-1)).toEqual(last);
    expect(await resumed.events(61)).toEqual(all);
    expect(await filtered.events(1)).toEqual([last]);
    expect(await cy.events(1)).toEqual([{ ...last, ended: [{ id: "to-cy" }] }]);

    for (const [after, code] of [
      ["nonsense", "INVALID"],
      [`2-${"0".repeat(24)}`, "REVISION_UNKNOWN"],
    ])
      expect(await (await subscribe(url, operator, { after })).ended).toEqual([code]);
    await server.close();
    expect([await now.ended, now.results.length]).toEqual([[], 61]);
  });
});

it("tells a holder of locum:use of the use that a revocation cuts off, and nobody who may not read uses", async () => {
  const { url, keyOf, write } = await served();
  const query = "subscription { events { command ended { id } endedUses { id open endReason via { id } } } }";
  await write("has-use", "startUse", { id: "download", user: "cy", permission: "read", open: true });
  await write("has-use", "startUse", { id: "unharmed", user: "ana", permission: "read", open: true });
  const [application, deputy] = await Promise.all(
    ["has-use", "cy"].map(async (user) => subscribe(url, await keyOf(user), {}, query)),
  );
  await write("ana", "revoke", { id: "to-dee" });
  await write("ana", "revoke", { id: "to-ben" });
  const cut = { id: "download", open: false, endReason: "DENIED", via: { id: "to-cy" } };
  expect(await application.events(1)).toEqual([{ command: "revoke", ended: [], endedUses: [cut] }]);
  expect(await deputy.events(1)).toEqual([{ command: "revoke", ended: [{ id: "to-cy" }], endedUses: [] }]);
});

it("ends when the sign-in no longer holds, and narrows when a permission is lost", async () => {
  const provider = await startIdentityProvider();
  onTestFinished(() => provider.close());
  const oidc = { issuer: provider.issuer, audience: AUDIENCE, tenantClaim: "org" };
  const { url, keyOf, write, tenant, clock } = await served({}, { oidc });
  const token = await provider.sign({ sub: "cy", org: "office", exp: Math.ceil((Date.now() + HOUR) / 1000) });
  const expiring = await subscribe(url, { authorization: `Bearer ${token}` });
  const { key } = await tenant.createKey(OPERATOR, { user: "has-admin" });
  const keys = [await keyOf("ben"), await keyOf("ana", new Date(START + HOUR).toISOString()), await keyOf("has-audit")];
  const revoked = await subscribe(url, { authorization: `Bearer ${key!.secret}` });
  const [disabled, timed, demoted] = await Promise.all(keys.map((headers) => subscribe(url, headers)));

  await write(null, "revokeKey", { id: key!.id });
  await write(null, "updateUser", { id: "ben", disabled: true });
  await demoted.events(2);
  clock.instant += HOUR;
  await write(null, "unassign", { from: { user: "has-audit" }, role: "has-audit" });
  await write("ana", "revoke", { id: "to-dee" });
  await write(null, "assign", { to: { user: "has-audit" }, role: "clerk" });
  expect((await demoted.events(4)).map(({ command }) => command)).toEqual([
    "revokeKey",
    "updateUser",
    "unassign",
    "assign",
  ]);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 2 * HOUR });
  onTestFinished(() => void vi.useRealTimers());
  const ended = [revoked, disabled, timed, expiring];
  expect((await Promise.all(ended.map((each) => each.ended))).flat()).toEqual([
    "UNAUTHENTICATED",
    "FORBIDDEN",
    "UNAUTHENTICATED",
    "UNAUTHENTICATED",
  ]);
  expect(ended.map(({ results }) => results.length)).toEqual([1, 1, 1, 1]);
});

it("ends with REVISION_UNKNOWN when the store goes back to an earlier copy", async () => {
  const store = new MemoryStore({ keepLog: true });
  const { id, write, tenant } = await officeOn(store);
  const { url, operator } = await serverOn(store, id);
  const kept = store.tenants.get(id);
  const [head, state, events] = [kept.head, tenant.snapshot().state, [...kept.log.events]];
  const following = await subscribe(url, operator);
  await write("ana", "revoke", { id: "to-ben" });
  await following.events(1);
  const log = new kept.log.constructor();
  for (const event of events) log.append(event);
  Object.assign(kept, { head, state, log });
  expect(await following.ended).toEqual(["REVISION_UNKNOWN"]);
});

it("reads no further for a subscriber who does not read, and loses nothing by it", async () => {
  const { begin, operator, write, engine } = await served();
  const { history } = await engine.tenant("office");
  const reads = vi.spyOn(history, "after");
  const { request } = begin({ ...operator, ...STREAM });
  const aliases = Array.from({ length: 5 }, (_, i) => `a${i}: input`).join(" ");
  request.removeAllListeners("response").end(JSON.stringify({ query: `subscription { events { ${aliases} } }` }));
  const [response] = await once(request, "response");
  const attrs = { text: "x".repeat(60_000) };
  await Promise.all(Array.from({ length: 60 }, (_, i) => write(null, "putUser", { id: `u${i}`, attrs })));
  await vi.waitFor(async () => {
    const before = reads.mock.calls.length;
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(reads.mock.calls.length).toBe(before);
  }, 10_000);
  expect(new Set(reads.mock.calls.map(([{ revision }]) => revision)).size).toBe(1);

  const users = [];
  for await (const line of createInterface({ input: response })) {
    if (line.startsWith("data: ") && users.push(/"id":"(\w+)"/.exec(line)![1]) === 60) break;
  }
  expect(users).toEqual(Array.from({ length: 60 }, (_, i) => `u${i}`));
});

/** A subscriber who reads nothing, and asks for each event's input a hundred times. */
async function stalled({ begin, operator }) {
  const { request } = begin({ ...operator, ...STREAM });
  const aliases = Array.from({ length: 100 }, (_, i) => `a${i}: input`).join(" ");
  request.removeAllListeners("response").end(JSON.stringify({ query: `subscription { events { ${aliases} } }` }));
  return (await once(request, "response"))[0];
}

/** More than a stalled subscriber's sockets hold. */
async function flood({ write }) {
  for (const id of ["a", "b", "c", "d"]) await write(null, "putUser", { id, attrs: { text: "x".repeat(60_000) } });
}

it("cuts a subscriber who leaves an event unread for a minute, and gives their place to another", async () => {
  const office = await served({ subscribers: 2 });
  shortenMinutes(100);
  const response = await stalled(office);
  expect((await office.ask({ ...office.operator, ...STREAM }, EVENTS)).status).toBe(429);
  await flood(office);
  await vi.waitFor(() => subscribe(office.url, office.operator), { timeout: 20_000, interval: 100 });
  await expect(response.toArray()).rejects.toMatchObject({ code: "ECONNRESET" });
});

it("cuts those with most unread once all together have too much, and not one who reads", async () => {
  const office = await served({ bytesInFlight: 1_000_000 });
  const cuts = vi.spyOn(EventStream.prototype, "cut");
  onTestFinished(() => cuts.mockRestore());
  const responses = [await stalled(office), await stalled(office), await stalled(office)];
  onTestFinished(() => responses.forEach((response) => response.destroy()));
  const reading = await subscribe(office.url, office.operator);
  await flood(office);
  await expect.poll(() => new Set(cuts.mock.contexts).size, { timeout: 20_000 }).toBe(2);
  await office.write(null, "putUser", { id: "later" });
  expect(await reading.events(5)).toHaveLength(5);
});

it("ends with NOT_FOUND when its empty tenant is restored into, and sends nothing of the backup", async () => {
  const { url, operator, engine, tenant, post } = await served();
  await engine.createTenant("copy");
  const headers = { ...operator, "x-locum-tenant": "copy" };
  const following = await subscribe(url, headers);
  expect((await post(headers, await backupOf(tenant), "/restore")).status).toBe(200);
  expect([await following.ended, following.results.length]).toEqual([["NOT_FOUND"], 1]);
});

it("limits subscribers, and has room again when one leaves", async () => {
  const { url, operator, ask, keyOf, begin } = await served({ subscribers: 2 });
  const { request } = begin({ ...operator, ...STREAM });
  request.removeAllListeners("response").end(JSON.stringify({ query: EVENTS }));
  const [response] = await once(request, "response");
  const refused = async (headers) => (await ask({ ...headers, ...STREAM }, EVENTS)).status;
  expect(await refused(operator)).toBe(429);
  await subscribe(url, await keyOf("ana"));
  expect(await refused(await keyOf("ben"))).toBe(429);
  response.destroy();
  await vi.waitFor(() => subscribe(url, operator), 20_000);
});

it("answers a query, a mutation and a faulty document by the protocol too, and says what a subscription needs", async () => {
  const { url, operator, ask, askSubgraph } = await served();
  const one = async (query, variables = {}) => {
    const { ended, results } = await subscribe(url, operator, variables, query);
    await ended;
    return results;
  };
  expect(await one("{ me { id } }")).toEqual([{ data: { me: null } }]);
  expect(await one('mutation { putUser(input: { id: "x" }) { ok } }')).toEqual([{ data: { putUser: { ok: true } } }]);
  for (const root of ["nothing", "events @skip(if: true) { at }", "... @include(if: false) { events { at } }"])
    expect((await one(`subscription { ${root} }`)).flatMap(codesOf)).toEqual(["GRAPHQL_VALIDATION_FAILED"]);
  expect((await one(EVENTS, { where: { refused: 1 } })).flatMap(codesOf)).toEqual(["BAD_USER_INPUT"]);
  expect(await ask(operator, EVENTS)).toMatchObject({
    status: 406,
    errors: [{ message: expect.stringContaining(STREAM.accept) }],
  });
  expect((await ask(STREAM, EVENTS)).status).toBe(401);
  expect(codesOf(await askSubgraph(operator, EVENTS))).toEqual(["GRAPHQL_VALIDATION_FAILED"]);
  const { data } = await askSubgraph(operator, "{ locumEvents(first: 1) { nodes { command } } }");
  expect(data.locumEvents.nodes).toEqual([{ command: "putUser" }]);
});
