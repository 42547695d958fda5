import { setTimeout as sleep } from "node:timers/promises";
import { pino } from "pino";
import { expect, it, onTestFinished, vi } from "vitest";
import { OPERATOR } from "../../src/engine/index.js";
import { startServer } from "../../src/http/index.js";
import { MemoryStore } from "../../src/store/index.js";
import { codesOf } from "../support/office.js";
import { describeEachStore, engineFor, lending, must, POLICY, tenantOn } from "../support/stores.js";

const ADMINISTERED = {
  ...POLICY,
  roles: { ...POLICY.roles, boss: { permissions: ["locum:admin"] } },
  users: { ...POLICY.users, ed: { roles: ["boss"] } },
};

async function tenantWithKey(store) {
  const { tenant } = await tenantOn(store(), { policy: ADMINISTERED });
  const { key } = await tenant.createKey(OPERATOR, { user: "ed" });
  return { tenant, secret: key.secret };
}

async function serve(store, options = {}) {
  const engine = await engineFor({ store: store(), ...options });
  const server = await startServer({ engine, host: "127.0.0.1", port: 0, log: pino({ level: "silent" }) });
  onTestFinished(() => server.close());
  const post = (secret, body, more = {}) =>
    fetch(`${server.url}/graphql`, {
      method: "POST",
      headers: { authorization: `Bearer ${secret}`, "content-type": "application/json", ...more },
      body,
      duplex: "half",
    }).then((response) => response.json());
  return {
    engine,
    url: server.url,
    post,
    ask: (secret, query, more?) => post(secret, JSON.stringify({ query }), more),
  };
}

describeEachStore("a server with several tenants", (store) => {
  it("keeps apart the same ids in two of them, and their revisions and keys", async () => {
    const [ours, theirs, { ask }] = await Promise.all([tenantWithKey(store), tenantWithKey(store), serve(store)]);
    await must(theirs.tenant, "ana", "delegate", lending("loan", "ben"));
    const { revision } = await must(theirs.tenant, "ben", "delegate", lending("onward", "cy"));
    await must(ours.tenant, "ana", "delegate", lending("loan", "di"));

    const seen = `{ check(input: { user: "ben", permission: "read" }) { allowed }
      loan: grant(id: "loan") { height } onward: grant(id: "onward") { id } }`;
    const theirView = { data: { check: { allowed: true }, loan: { height: 1 }, onward: { id: "onward" } } };
    expect(await ask(theirs.secret, seen)).toEqual(theirView);
    expect(await ask(ours.secret, seen)).toEqual({
      data: { check: { allowed: false }, loan: { height: 0 }, onward: null },
    });
    const refused = await Promise.all([
      ask(ours.secret, `{ check(input: { permission: "read" }, atLeast: "${revision}") { allowed } }`),
      ask(ours.secret, seen, { "x-locum-tenant": theirs.tenant.id }),
      ask(ours.secret.replace(ours.tenant.id, theirs.tenant.id), seen),
      ask(ours.secret, `mutation { removeTenant(input: { id: "${theirs.tenant.id}" }) { ok } }`),
    ]);
    expect(refused.slice(0, 3).flatMap(codesOf)).toEqual(["REVISION_UNKNOWN", "FORBIDDEN", "UNAUTHENTICATED"]);
    expect(refused[3].data).toEqual({ removeTenant: { ok: false } });
    const revoked = await ask(ours.secret, 'mutation { revoke(input: { id: "loan" }) { ok } }');
    expect([revoked.data.revoke.ok, await ask(theirs.secret, seen)]).toEqual([true, theirView]);
  });
});

it("keeps a tenant in memory under a slow request or a subscription, and no longer", async () => {
  const memory = new MemoryStore({ keepLog: true });
  const store = () => memory;
  const [{ secret }, { engine, url, post }] = await Promise.all([
    tenantWithKey(store),
    serve(store, { maxTenantIdle: 100 }),
  ]);
  async function* slowly() {
    yield Buffer.from('{"query":');
    await vi.waitFor(() => expect(engine.vitals().loads).toBeGreaterThan(0), { timeout: 30_000 });
    await sleep(500);
    yield Buffer.from('"{ me { id } }"}');
  }
  expect(await post(secret, slowly())).toEqual({ data: { me: { id: "ed" } } });

  const stream = await fetch(`${url}/graphql`, {
    method: "POST",
    headers: { authorization: `Bearer ${secret}`, "content-type": "application/json", accept: "text/event-stream" },
    body: JSON.stringify({ query: "subscription { events { revision } }" }),
  });
  await sleep(500);
  expect([stream.status, engine.vitals().unloads]).toEqual([200, 0]);
  await stream.body.cancel();
  await vi.waitFor(() => expect(engine.vitals().unloads).toBeGreaterThan(0), { timeout: 30_000 });
});
