import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { buildSchema, parse, validate } from "graphql";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { printClientSchema } from "../../scripts/client-schema.js";
import { createClient, LocumError } from "../../src/client/index.js";
import { clausesToPredicate } from "../../src/index.js";
import { OPERATOR_KEY, serveOffice } from "../support/http.js";
import { OFFICE } from "../support/office.js";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const LOAN = { to: [{ user: "eve" }], roles: ["manager"] };
const coded = (code) => expect.objectContaining({ name: "LocumError", code });
const outcomesOf = async (calls) =>
  (await Promise.allSettled(calls)).map((each) => (each.status === "fulfilled" ? each.value : each.reason.code));

let office;
beforeAll(async () => void (office = await serveOffice()));
afterAll(() => office.close());

/** A client, with the bodies that it has sent. `through` stands for the network. */
function connect(options = {}, through = (send, body) => send(body)) {
  const sent = [];
  const client = createClient({
    url: office.server.url,
    key: OPERATOR_KEY,
    tenant: "office",
    fetch(url, init) {
      sent.push(JSON.parse(init.body));
      return through(() => fetch(url, init), sent.at(-1));
    },
    ...options,
  });
  return { ...client, sent };
}

const keyOf = async (user) => (await connect().operator.createKey({ user })).secret;

let tenants = 0;
/** Makes a tenant with the office's policy. To make it again is to lose its history, as a restore does. */
async function freshTenant(id = `fresh-${tenants++}`) {
  await connect().operator.removeTenant({ id });
  await connect().operator.createTenant({ id });
  await connect({ tenant: id }).operator.applyPolicy({ document: OFFICE });
  return id;
}

describe("what the client knows of the API", () => {
  const sdl = read("schema/locum.graphql");

  it("is in src/client/schema.ts (if not, run `npm run schema`)", () => {
    expect(read("src/client/schema.ts")).toBe(printClientSchema(sdl));
  });

  it("makes a valid operation for every mutation", async () => {
    const schema = buildSchema(sdl);
    const { me, sent } = connect({}, () => Promise.reject(new Error("Not sent.")));
    expect(Object.keys(me)).toEqual(Object.keys(schema.getMutationType().getFields()));
    await Promise.allSettled(Object.values(me).map((mutation) => mutation({})));
    expect(sent).toHaveLength(Object.keys(me).length);
    expect(sent.flatMap(({ query }) => validate(schema, parse(query)))).toEqual([]);
  });
});

describe("the client", () => {
  it("delegates, asks and revokes", async () => {
    const locum = connect({ tenant: await freshTenant() });
    const until = new Date("2999-01-01T00:00:00Z");
    const outcome = await locum.as("ana").delegate({ ...LOAN, id: "loan", scope: "eu", validity: { until } });
    const loan = { kind: "Delegation", id: "loan", holder: { user: "eve" }, until: "2999-01-01T00:00:00Z" };
    expect(outcome).toMatchObject({ ok: true, refusals: [], created: [{ ...loan, state: "ACTIVE" }], ended: [] });

    const eu = { resource: { id: "eu/berlin" } };
    expect(await locum.check({ user: "eve", permission: "read", ...eu })).toMatchObject({
      allowed: true,
      revision: outcome.revision,
      via: { id: "loan" },
      onBehalfOf: "ana",
      validUntil: loan.until,
    });
    expect(await locum.checkAll([{ user: "eve", permission: "read" }])).toMatchObject([
      { allowed: false, onBehalfOf: null, misses: [{ grant: { id: "loan" }, reason: "OUT_OF_SCOPE" }] },
    ]);
    expect(await locum.whatCan("eve", eu)).toEqual(["approve", "read"]);
    expect(await locum.whatCanAnywhere("eve")).toEqual(["approve", "read"]);
    expect(await locum.whoCan("approve", eu)).toEqual(["ana", "eve"]);
    const matches = clausesToPredicate(await locum.whereCan("eve", "read"));
    expect([matches({ id: "eu/1" }), matches({ id: "us/1" })]).toEqual([true, false]);
    expect(await locum.graphql("query ($id: ID!) { grant(id: $id) { depth } }", { id: "loan" })).toEqual({
      grant: { depth: 1 },
    });

    expect((await locum.as("ana").revoke({ id: "loan" }, { dryRun: true })).ended).toHaveLength(1);
    expect((await locum.as("cy").revoke({ id: "loan" })).refusals).toMatchObject([{ code: "NOT_AUTHORIZED" }]);
    expect(await locum.can("eve", "read", eu)).toBe(true);
    await locum.as("ana").revoke({ id: "loan" });
    expect(await locum.can("eve", "read", eu)).toBe(false);
  });

  it("serves a key that may only check, and one that is a plain user's", async () => {
    expect(await connect({ key: await keyOf("has-check") }).check({ user: "cy", permission: "read" })).toMatchObject({
      via: { id: "to-cy" },
    });
    const ana = connect({ key: () => keyOf("ana"), tenant: undefined });
    expect(await ana.me.delegate(LOAN, { dryRun: true })).toMatchObject({ ok: true });
    const { refusals } = await ana.me.delegate({ ...LOAN, to: [{ user: "ana" }] });
    expect(refusals).toMatchObject([{ code: "CYCLE", users: ["ana"] }]);
    await expect(ana.as("zoë").delegate(LOAN)).rejects.toEqual(coded("FORBIDDEN"));
  });

  it("books a use with a key that may do nothing else", async () => {
    const { me } = connect({ key: await keyOf("has-use") });
    const use = { id: "download", open: true, endReason: null, level: null, via: { id: "to-cy" } };
    expect((await me.startUse({ id: use.id, user: "cy", permission: "read", open: true })).use).toEqual(use);
    expect((await me.endUse({ id: use.id })).endedUses).toEqual([{ ...use, open: false, endReason: "ENDED" }]);
  });

  it("reads templates, plans, allowances and uses, and no further than its key may", async () => {
    const tenant = await freshTenant();
    const locum = connect({ tenant });
    const document = {
      templates: { week: { name: "A week", roles: ["manager"], allowance: { uses: 3 } } },
      purposes: {
        audit: { oneOf: { own: { cost: 0.1, trust: 0.5 }, hired: { cost: 0.2, trust: 0.7 } } },
        own: { by: { group: "finance" }, needs: ["read"] },
        hired: { by: { user: "fay" }, needs: ["read"] },
      },
    };
    expect((await locum.operator.applyPolicy({ document })).refusals).toEqual([]);
    const ana = connect({ tenant, key: (await locum.operator.createKey({ user: "ana" })).secret });
    const week = { id: "week", kind: "PREDEFINED", name: "A week", input: { allowance: { uses: 3 } } };
    for (const client of [locum, ana]) expect(await client.templates("ana")).toMatchObject([week]);
    expect([await locum.templates("gus"), await ana.templates("ana", { search: "month" })]).toEqual([[], []]);

    const own = { purpose: "own", by: { group: "finance" }, needs: ["read"] };
    expect(await locum.planPurpose("audit", 1)).toEqual({ cost: 0.1, trust: 0.5, score: 0.1, steps: [own] });
    expect((await locum.planPurpose("audit", 0)).steps[0].by).toEqual({ user: "fay" });
    expect((await locum.planPurpose("audit", 0, { own: 0.9 })).steps).toEqual([own]);

    await ana.me.delegate({ id: "loan", to: [{ user: "eve" }], template: "week" });
    await locum.operator.startUse({ id: "once", user: "eve", permission: "read" });
    expect(await ana.allowances("loan")).toMatchObject([{ id: "loan", uses: 3, usesSpent: 1, usesLeft: 2 }]);
    expect(await locum.use("once")).toMatchObject({ open: false, via: { id: "loan" } });
    expect(await Promise.all([locum.use("x"), locum.planPurpose("x", 1), locum.allowances("x")])).toEqual([
      null,
      null,
      [],
    ]);

    const forbidden = [
      ana.use("once"),
      ana.planPurpose("audit", 1),
      ana.allowances("user:gus/cashier"),
      ana.templates("gus"),
    ];
    expect(await outcomesOf(forbidden)).toEqual(Array(4).fill("FORBIDDEN"));
    const slips = [locum.templates(), locum.templates("ana", { onBehalfOf: "gus" }), locum.planPurpose("audit", NaN)];
    expect(await outcomesOf(slips)).toEqual(Array(3).fill("INVALID"));
    const lost = { atLeast: (await connect({ tenant: await freshTenant() }).operator.putUser({ id: "zoe" })).revision };
    const reader = connect({ tenant });
    const stale = [
      reader.use("once", lost),
      reader.allowances("loan", lost),
      reader.templates("ana", lost),
      reader.planPurpose("audit", 1, {}, lost),
    ];
    expect(await outcomesOf(stale)).toEqual(Array(4).fill("REVISION_UNKNOWN"));
  });

  it("finishes what is under way when it is closed, and nothing later", async () => {
    const locum = connect();
    let allowed;
    void locum.can("ana", "read").then((answer) => (allowed = answer));
    await locum.close();
    await expect(locum.as("ana").delegate(LOAN)).rejects.toEqual(coded("UNAVAILABLE"));
    await expect.poll(() => allowed).toBe(true);
  });
});

describe("the checks of one tick", () => {
  it("go in one request, each as it was when it was asked", async () => {
    const { can, check, sent } = connect();
    const resource = { id: "eu" };
    const calls = [can("dee", "approve", { resource }), Promise.resolve().then(() => can("eve", "read"))];
    resource.id = "us";
    calls.push(check({ user: "dee", permission: "approve", resource }).then(({ misses }) => misses[0].reason));
    expect(await Promise.all(calls)).toEqual([true, false, "OUT_OF_SCOPE"]);
    expect(sent).toHaveLength(1);
  });

  it("are split to fit the default limits", async () => {
    const { can, sent } = connect();
    expect(await Promise.all(Array.from({ length: 1_001 }, () => can("ana", "read")))).not.toContain(false);
    const context = { text: "€".repeat(20_000) };
    expect(await Promise.all(Array.from({ length: 20 }, () => can("ana", "read", { context })))).not.toContain(false);
    expect(sent.map(({ variables }) => variables.inputs.length)).toEqual([1_000, 1, 16, 4]);
  });

  it("find their way past lower limits, as pages do", async () => {
    const small = await serveOffice({ checksPerBatch: 2, pageSize: 2 });
    onTestFinished(() => small.close());
    const { can, whoCan } = connect({ url: `${small.server.url}/graphql` });
    const users = ["ana", "ben", "cy", "eve", "gus"];
    expect(await Promise.all(users.map((user) => can(user, "read")))).toEqual([true, true, true, false, true]);
    expect(await whoCan("read")).toEqual(["ana", "ben", "cy", "gus"]);
  });

  it("fail alone", async () => {
    const { can } = connect({ key: await keyOf("ana") });
    const calls = [
      can("ana", "read"),
      can("ana", "read", { resource: { id: "eu/../us" } }),
      can("ben", "read"),
      can("ana", "pay"),
      can("ana", "read", { onBehalfof: "ben" }),
      can("ana", "read", { context: { text: "x".repeat(70_000) } }),
      can("ana", "read", { atLeast: `9-${"0".repeat(24)}` }),
      can("ana", "approve"),
    ];
    const expected = [true, "INVALID", "FORBIDDEN", false, "INVALID", "LIMIT_EXCEEDED", "REVISION_UNKNOWN", true];
    expect(await outcomesOf(calls)).toEqual(expected);
  });

  it("are not asked again one by one when the request as a whole is at fault", async () => {
    const { can, sent } = connect({ key: "wrong" });
    expect(await outcomesOf([can("ana", "read"), can("ben", "read")])).toEqual(["UNAUTHENTICATED", "UNAUTHENTICATED"]);
    expect(sent).toHaveLength(1);
  });
});

describe("a client's own writes", () => {
  /** The `atLeast` that the server took for a check. */
  const asked = async (locum) => (await locum.can("ana", "read"), locum.sent.at(-1).variables.atLeast);

  /** The answer to putUser for "slow" is held back, until `release`. */
  function withSlowWrite(tenant) {
    let release, stored;
    const [gate, isStored] = [new Promise((go) => (release = go)), new Promise((go) => (stored = go))];
    const locum = connect({ tenant }, async (send, { variables }) => {
      const response = await send();
      if (variables.input?.id === "slow") await (stored(), gate);
      return response;
    });
    const slow = locum.me.putUser({ id: "slow" });
    return { locum, isStored, release: () => (release(), slow) };
  }

  it("are carried to every question, but no dry run's, nor another tenant's", async () => {
    const locum = connect({ tenant: await freshTenant() });
    expect(await asked(locum)).toBeNull();
    const { revision } = await locum.as("ana").delegate(LOAN);
    await locum.me.putUser({ id: "zoe" }, { dryRun: true });
    await locum.me.createTenant({ id: "another" });
    locum.sent.length = 0;
    await Promise.all([locum.can("eve", "read"), locum.checkAll([]), locum.whoCan("read"), locum.whatCan("eve")]);
    await Promise.all([locum.whereCan("eve", "read"), locum.whatCanAnywhere("eve")]);
    await Promise.all([locum.templates("ana"), locum.planPurpose("p", 1), locum.allowances("g"), locum.use("u")]);
    expect(locum.sent.map(({ variables }) => variables.atLeast)).toEqual(Array(10).fill(revision));
  });

  it("count in the order in which they were stored, not answered", async () => {
    const { locum, isStored, release } = withSlowWrite(await freshTenant());
    await isStored;
    let last;
    for (let i = 0; i < 9; i++) last = await locum.me.putUser({ id: `user-${i}` });
    await release();
    expect(await asked(locum)).toBe(last.revision);
  });

  it("give way to a later revision from elsewhere, given or met in a refusal", async () => {
    const tenant = await freshTenant();
    const locum = connect({ tenant });
    await locum.me.putUser({ id: "zoe" });
    const { revision } = await connect({ tenant }).me.putUser({ id: "yan" });
    await locum.whatCan("ana", { atLeast: revision });
    expect(locum.sent.at(-1).variables.atLeast).toBe(revision);
    await locum.me.removeUser({ id: "nobody" });
    await locum.as("cy").putUser({ id: "x" });
    expect(await asked(locum)).toBe(revision);
  });

  it("are forgotten when a restore has lost them, and later ones are carried again", async () => {
    const tenant = await freshTenant();
    const locum = connect({ tenant });
    for (const id of ["a", "b"]) await locum.me.putUser({ id });
    await freshTenant(tenant);
    expect(await asked(locum)).toBeNull();
    for (const id of ["a", "b"]) await locum.me.putUser({ id });
    await freshTenant(tenant);
    const { revision } = await locum.me.putUser({ id: "c" });
    expect(await asked(locum)).toBe(revision);
  });

  it("are not displaced by a late answer from the history that was lost", async () => {
    const tenant = await freshTenant();
    for (const id of ["a", "b"]) await connect({ tenant }).me.putUser({ id });
    const { locum, isStored, release } = withSlowWrite(tenant);
    await isStored;
    await freshTenant(tenant);
    const { revision } = await locum.me.putUser({ id: "c" });
    await release();
    expect(await asked(locum)).toBe(revision);
  });
});

describe("when no answer comes", () => {
  const lost = { message: "Too much.", path: ["answer", "ended"], extensions: { code: "LIMIT_EXCEEDED" } };
  it.each([
    ["the connection breaks", () => Promise.reject(new TypeError("fetch failed"))],
    ["a proxy answers", () => new Response("<h1>Bad gateway</h1>", { status: 502 })],
    ["the body is not GraphQL", () => Response.json(null)],
  ])("and %s, a write is OUTCOME_UNKNOWN and is not sent again, and a question UNAVAILABLE", async (_, answer) => {
    const { me, can, graphql, sent } = connect({}, answer);
    const calls = [me.delegate(LOAN), graphql("mutation { a }"), me.delegate(LOAN, { dryRun: true }), can("a", "b")];
    expect(await outcomesOf(calls)).toEqual(["OUTCOME_UNKNOWN", "OUTCOME_UNKNOWN", "UNAVAILABLE", "UNAVAILABLE"]);
    expect(sent).toHaveLength(4);
  });

  it("below a write that was made, its error does not pass for a write that was not", async () => {
    const { me } = connect({}, () => Response.json({ data: null, errors: [lost] }));
    await expect(me.revoke({ id: "a" })).rejects.toMatchObject({ code: "OUTCOME_UNKNOWN", cause: { path: lost.path } });
  });

  it("but a redirect, it does not follow", async () => {
    const paths = [];
    const proxy = createServer(({ url }, response) => {
      paths.push(url);
      response.writeHead(307, { location: "/elsewhere", connection: "close" }).end();
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void proxy.close());
    const { me } = connect({ url: `http://127.0.0.1:${proxy.address().port}/locum/` });
    await expect(me.delegate(LOAN)).rejects.toEqual(coded("OUTCOME_UNKNOWN"));
    expect(paths).toEqual(["/locum/graphql"]);
  });

  it("in time, it gives up", async () => {
    const hang = (_, { signal }) => new Promise((_, reject) => signal.addEventListener("abort", reject));
    const { me, can } = connect({ timeout: 5, fetch: hang });
    expect(await outcomesOf([me.delegate(LOAN), can("a", "b")])).toEqual(["OUTCOME_UNKNOWN", "UNAVAILABLE"]);
  });

  it("because the server has stopped, a write is UNAVAILABLE", async () => {
    const stopped = await serveOffice();
    await stopped.close();
    await expect(connect({ url: stopped.server.url }).me.delegate(LOAN)).rejects.toEqual(coded("UNAVAILABLE"));
  });
});

describe("the client, misused", () => {
  it.each([
    { url: undefined },
    { url: "localhost:4000" },
    { key: undefined },
    { key: "two\nlines" },
    { tenant: "" },
    { timeout: 0 },
    { tennant: "office" },
  ])("is not made with %j", (options) => {
    expect(() => connect(options)).toThrow(coded("INVALID"));
  });

  it("sends nothing that the server would take for something else", async () => {
    const { as, me, can, check, checkAll, whatCan, whoCan, sent } = connect();
    for (const user of [undefined, null, "", "\ud800"]) expect(() => as(user)).toThrow(LocumError);
    const circular = {};
    circular.self = circular;
    const calls = [
      can(undefined, "read"),
      can("eve", "read", { user: "ana" }),
      can("ana", "read", "eu/berlin"),
      can("ana", "read", { context: circular }),
      can("ana", "read", { context: new Map([["a", 1]]) }),
      check({ permission: "read" }),
      checkAll([null]),
      whatCan(),
      whatCan("ana", { onBehalfof: "ben" }),
      whoCan("read", { permission: "pay" }),
      me.delegate(LOAN, { dryrun: true }),
      me.delegate(LOAN, { dryRun: null }),
      me.delegate({ ...LOAN, furtherSteps: NaN }),
      me.delegate({ ...LOAN, validity: { until: new Date("never") } }),
      me.revokeKey({ id: "a" }, { dryRun: true }),
    ];
    expect(await outcomesOf(calls)).toEqual(calls.map(() => "INVALID"));
    expect(sent).toEqual([]);
  });
});
