import { exportSPKI, UnsecuredJWT } from "jose";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { OPERATOR } from "../../../src/engine/index.js";
import { serveOffice } from "../../support/http.js";
import { AUDIENCE, newSigningKey, startIdentityProvider } from "../../support/identity-provider.js";
import { codesOf, idsOf, ROOT } from "../../support/office.js";

let provider, office;
const oidc = (more = {}) => ({ oidc: { issuer: provider.issuer, audience: AUDIENCE, tenantClaim: "org", ...more } });
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const issued = async (user, claims = {}) => bearer(await provider.issue(user, { org: "office", ...claims }));
const signed = (claims, key?) => provider.sign({ sub: "ana", org: "office", ...claims }, key);
const seconds = (from) => Math.floor(Date.now() / 1000) + from;

beforeAll(async () => {
  provider = await startIdentityProvider(["ana", "ben", "gus", "has-admin", "has-act-as", "stranger"]);
  office = await serveOffice({}, oidc());
});
afterAll(async () => {
  await office.close();
  await provider.close();
});

async function withOffice(limits, options, use) {
  const own = await serveOffice(limits, options);
  await use(own).finally(() => own.close());
}

describe("a token", () => {
  it("signs its subject in, on both routes, and stays out of the log", async () => {
    const ana = await issued("ana");
    expect((await office.ask(ana, "{ me { id } whatCan }")).data).toEqual({
      me: { id: "ana" },
      whatCan: ["approve", "read"],
    });
    expect((await office.askSubgraph(ana, "{ locumMe { id } }")).data).toEqual({ locumMe: { id: "ana" } });
    expect(office.lines.join()).not.toContain(ana.authorization.slice(-20));
  });

  const secretOf = async () => new TextEncoder().encode(await exportSPKI(provider.keys[0].publicKey));
  it.each([
    ["has expired", () => signed({ exp: seconds(-1) }), /expired/],
    ["has no expiry", () => signed({ exp: undefined }), /"exp"/],
    ["has an expiry that is text", () => signed({ exp: "99999999999" }), /"exp"/],
    ["is not valid yet", () => signed({ nbf: seconds(60) }), /not valid yet/],
    ["is of another issuer", () => signed({ iss: `${provider.issuer}/other` }), /issuer/],
    ["is for another audience", () => provider.issue("ana", { org: "office" }, "https://other.example"), /audience/],
    ["has no audience", () => signed({ aud: undefined }), /audience/],
    [
      "has alg: none",
      () =>
        new UnsecuredJWT({ iss: provider.issuer, aud: AUDIENCE, sub: "ana", org: "office", exp: seconds(60) }).encode(),
      /not signed/,
    ],
    [
      "is HS256 under the public key",
      async () => signed({}, { kid: "first", alg: "HS256", privateKey: await secretOf() }),
      /not signed/,
    ],
    ["is under an unknown key", async () => signed({}, await newSigningKey("unknown")), /does not list/],
    [
      "is under another key with a known id",
      async () => signed({}, await newSigningKey("first", "RS256")),
      /signature/,
    ],
    ["is rubbish", () => "a.b.c", /malformed/],
    ["has no subject", () => signed({ sub: undefined }), /"sub"/],
    ["has an empty subject", () => signed({ sub: "" }), /"sub"/],
    ["has no tenant", () => signed({ org: undefined }), /"org"/],
    ["has an unknown tenant", () => signed({ org: "nowhere" }), /tenant/],
    ["has a malformed tenant", () => signed({ org: "No/Where" }), /tenant/],
    ["is bound to a key", () => signed({ cnf: { jkt: "x" } }), /bearer/],
    ...[
      null,
      "ben",
      ["ben"],
      {},
      { sub: "" },
      { sub: {} },
      { act: { sub: "ben" } },
      { sub: "ana" },
      { sub: "ben", iss: "other" },
    ].map((act) => [`has the act ${JSON.stringify(act)}`, () => signed({ act }), /"act/]),
  ])("gets 401 if it %s", async (_, make, message) => {
    const answer = await office.ask(bearer(await make()), "{ me { id } }");
    expect([answer.status, codesOf(answer), answer.data]).toEqual([401, ["UNAUTHENTICATED"], undefined]);
    expect(answer.errors[0].message).toMatch(message);
  });

  it("stops working when it expires, though it was verified before", async () => {
    const ana = await issued("ana");
    expect((await office.ask(ana, "{ revision }")).status).toBe(200);
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 601_000);
    expect((await office.ask(ana, "{ revision }").finally(() => clock.mockRestore())).status).toBe(401);
  });

  it("of an unknown or disabled user signs in, and may do nothing", async () => {
    await office.write(null, "putUser", { id: "gus", disabled: true });
    const write = 'mutation { delegate(input: { to: [{ user: "eve" }], roles: ["cashier"] }) { refusals { code } } }';
    for (const [user, me] of [
      ["stranger", null],
      ["gus", { id: "gus" }],
    ]) {
      const headers = await issued(user);
      expect((await office.ask(headers, "{ me { id } whatCan }")).data).toEqual({ me, whatCan: [] });
      expect((await office.ask(headers, write)).data.delegate.refusals).toEqual([{ code: "NOT_AUTHORIZED" }]);
    }
    await office.write(null, "putUser", { id: "gus", disabled: false });
  });

  it("is held to its tenant and user as a key is", async () => {
    const asBen = { "x-locum-user": "ben" };
    expect((await office.ask({ ...(await issued("ana")), "x-locum-tenant": "default" }, "{ revision }")).status).toBe(
      403,
    );
    expect((await office.ask({ ...(await issued("ana")), ...asBen }, "{ revision }")).status).toBe(403);
    expect((await office.ask({ ...(await issued("has-act-as")), ...asBen }, "{ me { id } }")).data.me.id).toBe("ben");
  });

  it("takes its user from the claim that is set, and its tenant from none unless one is", () =>
    withOffice({}, oidc({ userClaim: "https://example.com/login", tenantClaim: undefined }), async (own) => {
      await (await own.engine.tenant("default")).write(OPERATOR, { name: "putUser", input: { id: "zoé" } });
      const zoe = bearer(await signed({ "https://example.com/login": "zoe\u0301" }));
      expect((await own.ask(zoe, "{ me { id } users { totalCount } }")).data).toEqual({
        me: { id: "zoé" },
        users: { totalCount: 1 },
      });
      expect((await own.ask(await issued("ana"), "{ revision }")).status).toBe(401);
    }));

  it("shares its write rate with the user's other tokens, over both routes", () =>
    withOffice({ writesPerSecond: 2 }, oidc(), async (own) => {
      const [first, second, agent] = [
        await issued("ben"),
        await issued("ben"),
        await issued("ana", { act: { sub: "has-admin" } }),
      ];
      const writes = (name, count) =>
        `mutation { ${Array.from({ length: count }, (_, i) => `w${i}: ${name}(input: { id: "x" }) { ok }`).join(" ")} }`;
      const clock = vi.spyOn(performance, "now").mockReturnValue(performance.now());
      try {
        expect((await own.ask(first, writes("relinquish", 2))).status).toBe(200);
        expect((await own.askSubgraph(second, writes("locumRelinquish", 1))).status).toBe(429);
        expect((await own.ask(agent, writes("relinquish", 3))).status).toBe(429);
      } finally {
        clock.mockRestore();
      }
    }));

  it("gets 503 while the provider is down, when keys go on working", async () => {
    const ana = await issued("ana");
    provider.answer = (request) => request.destroy();
    await withOffice({}, oidc(), async (own) => {
      const answer = await own.ask(ana, "{ revision }");
      expect([answer.status, codesOf(answer)]).toEqual([503, ["UNAVAILABLE"]]);
      expect((await own.ask(await own.keyOf("ana"), "{ revision }")).status).toBe(200);
      expect(own.lines.filter((line) => line.includes("cannot fetch the identity provider's keys"))).toHaveLength(1);
    }).finally(() => (provider.answer = undefined));
  });
});

describe("a token with an act claim", () => {
  let agent;
  beforeAll(async () => {
    // The agent is an administrator and a cashier by itself, and has a loan from ana and another from ben.
    await office.write(null, "putUser", { id: "bot" });
    await office.write(null, "applyPolicy", { document: { users: { bot: { roles: ["has-admin", "cashier"] } } } });
    await office.write("ana", "delegate", { id: "lent", to: [{ user: "bot" }], roles: ["clerk"], furtherSteps: 1 });
    await office.write("has-admin", "applyPolicy", { document: { users: { hal: { roles: ["manager"] } } } });
    await office.write("hal", "delegate", { id: "hals", to: [{ user: "bot" }], roles: ["manager"], furtherSteps: 1 });
    await office.write("bot", "delegate", { id: "passed", source: "hals", to: [{ user: "fay" }], roles: ["clerk"] });
    agent = await issued("ana", { act: { sub: "bot" } });
  });

  it("uses only what that person lent, whatever it asks for", async () => {
    const { data, errors } = await office.ask(
      { ...agent, "x-locum-on-behalf-of": "hal" },
      `{ me { id can(permission: "approve", onBehalfOf: "hal") } whatCan own: whatCan(onBehalfOf: "bot")
         checkAll(inputs: [{ permission: "read" }, { permission: "approve", onBehalfOf: "hal" }, { permission: "approve", via: "hals" }, { permission: "pay", onBehalfOf: null }])
           { allowed onBehalfOf { id } } }`,
    );
    const denied = { allowed: false, onBehalfOf: null };
    expect(errors).toBeUndefined();
    expect(data).toEqual({
      ...{ me: { id: "bot", can: false }, whatCan: ["read"], own: ["read"] },
      checkAll: [{ allowed: true, onBehalfOf: { id: "ana" } }, denied, denied, denied],
    });
    const shared = await office.askSubgraph(
      agent,
      '{ _entities(representations: [{ __typename: "User", id: "bot" }]) { ... on User { read: can(permission: "read") pay: can(permission: "pay", onBehalfOf: "bot") } } }',
    );
    expect(shared.data._entities).toEqual([{ read: true, pay: false }]);
  });

  it("is shown only that person's loans", async () => {
    const { data } = await office.ask(
      agent,
      `{ me { grants { totalCount nodes { id } } delegations { totalCount } } grant(id: "lent") { path { id } } check(input: { permission: "approve" }) { explanation misses { reason } } }`,
    );
    expect(data.me).toEqual({ grants: { totalCount: 1, nodes: [{ id: "lent" }] }, delegations: { totalCount: 0 } });
    expect(idsOf(data.grant.path)).toEqual([ROOT, "lent"]);
    expect(data.check).toEqual({ explanation: 'Nothing that "ana" has lent allows this.', misses: [] });
  });

  it.each([
    ...["hals", "passed", "user:bot/cashier", "to-ben"].map((id) => `{ grant(id: "${id}") { id } }`),
    '{ _entities(representations: [{ __typename: "Grant", id: "hals" }]) { __typename } }',
    '{ grant(id: "lent") { path { cascade { totalCount } } } }',
    ...['{ user(id: "ana") { attrs } }', '{ whatCan(user: "ana") }', "{ policy }", "{ keys { totalCount } }"],
    'mutation { createKey(input: { user: "bot" }) { secret } }',
  ])("is forbidden %s", async (query) => {
    expect(codesOf(await office.ask(agent, query))).toEqual(["FORBIDDEN"]);
    expect(codesOf(await office.ask(await office.keyOf("bot"), query))).toEqual([]);
  });

  it("is not needed to narrow one's own checks, which a header does", async () => {
    const forAna = { ...(await office.keyOf("bot")), "x-locum-on-behalf-of": "ana" };
    const { data } = await office.ask(forAna, '{ whatCan(onBehalfOf: "hal") grant(id: "hals") { id } }');
    expect(data).toEqual({ whatCan: ["read"], grant: { id: "hals" } });
  });

  it("cannot act as anyone", async () => {
    expect((await office.ask({ ...agent, "x-locum-user": "ben" }, "{ revision }")).status).toBe(403);
  });

  it("passes on only what that person lent, and administers nothing", async () => {
    const { data } = await office.askSubgraph(
      agent,
      `mutation {
      lent: locumDelegate(input: { to: [{ user: "eve" }], roles: ["clerk"] }, dryRun: true) { ok created { path { id } } }
      other: locumDelegate(input: { to: [{ user: "eve" }], roles: ["manager"] }) { ok }
      named: locumDelegate(input: { to: [{ user: "eve" }], roles: ["clerk"], source: "hals" }) { ok }
      proxy: locumDelegate(input: { to: [{ user: "eve" }], roles: ["manager"], onBehalfOf: "ana" }) { ok }
      revoke: locumRevoke(input: { id: "passed" }) { ok }
      admin: locumPutUser(input: { id: "mole" }) { ok } }`,
    );
    expect(Object.keys(data).filter((name) => data[name].ok)).toEqual(["lent"]);
    expect(idsOf(data.lent.created[0].path).slice(0, 2)).toEqual([ROOT, "lent"]);
    const candidates = '{ candidates(input: { roles: ["manager"] }) { totalCount } }';
    expect((await office.ask(agent, candidates)).data?.candidates.totalCount ?? 0).toBe(0);
    expect((await office.ask(await office.keyOf("bot"), candidates)).data.candidates.totalCount).toBeGreaterThan(0);
  });

  it("takes no notice of earlier actors", async () => {
    const nested = await issued("ana", { act: { sub: "bot", act: { sub: "hal" } } });
    expect((await office.ask(nested, "{ me { id } whatCan }")).data).toEqual({ me: { id: "bot" }, whatCan: ["read"] });
  });

  it("has nothing for a person who is unknown or disabled", async () => {
    expect((await office.ask(await issued("stranger", { act: { sub: "bot" } }), "{ whatCan }")).data.whatCan).toEqual(
      [],
    );
    await office.write(null, "putUser", { id: "ana", disabled: true });
    expect((await office.ask(agent, "{ whatCan }")).data.whatCan).toEqual([]);
  });
});
