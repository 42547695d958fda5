import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { Provider } from "../../../src/http/oidc/provider.js";
import { Tokens } from "../../../src/http/oidc/tokens.js";
import { AUDIENCE, newSigningKey, startIdentityProvider } from "../../support/identity-provider.js";

let provider, old, next, logged;
beforeAll(async () => {
  provider = await startIdentityProvider(["ana"]);
  [old, next] = [await newSigningKey("old"), await newSigningKey("next")];
});
beforeEach(() => {
  provider.answer = undefined;
  provider.publish(old);
  provider.requests.length = 0;
  logged = [];
});
afterAll(() => provider.close());

function tokensWith(patience = {}, capacity?, now = Date.now) {
  const note = (fields) => logged.push(fields.why);
  const keys = new Provider(provider.issuer, { info: note, warn: note, error: note }, { pause: 0, ...patience });
  return new Tokens(
    { issuer: provider.issuer, audience: AUDIENCE },
    keys,
    { limits: { idLength: 256 }, now },
    capacity,
  );
}
const verdict = (tokens, token) =>
  tokens.bearerOf(token).then(
    ({ user }) => user,
    ({ code }) => code,
  );
const fetches = () => provider.requests.filter((url) => url === "/jwks").length;

async function later(minutes, run) {
  const real = performance.now.bind(performance);
  const clock = vi.spyOn(performance, "now").mockImplementation(() => real() + minutes * 60_000);
  return run().finally(() => clock.mockRestore());
}

it.each([24, -24])("judges a token's times by the store's clock, %i hours from this machine's", async (hours) => {
  const now = Date.now() + hours * 3_600_000;
  const tokens = tokensWith({}, undefined, () => now);
  const between = async (from, to) =>
    verdict(tokens, await provider.sign({ sub: "ana", nbf: now / 1000 + from, exp: now / 1000 + to }));
  expect([await between(-60, 60), await between(-60, -1), await between(60, 120)]).toEqual([
    "ana",
    "UNAUTHENTICATED",
    "UNAUTHENTICATED",
  ]);
});

describe("the provider's keys", () => {
  it("are discovered once, for all who ask at once", async () => {
    const [tokens, token] = [tokensWith(), await provider.issue("ana")];
    const bearers = await Promise.all([1, 2, 3].map(() => tokens.bearerOf(token)));
    expect(bearers[0]).toMatchObject({ tenant: "default", user: "ana", actingFor: null, scopes: new Set(["read"]) });
    expect(fetches()).toBe(1);
  });

  it("take in a new key at once, and with it give up a withdrawn one", async () => {
    const [tokens, before] = [tokensWith({ pause: 50 }), await provider.issue("ana")];
    expect(await verdict(tokens, before)).toBe("ana");
    provider.publish(next);
    expect(await verdict(tokens, await provider.issue("ana"))).toBe("ana");
    expect(await verdict(tokens, before)).toBe("UNAUTHENTICATED");
  });

  it("give up a withdrawn key after five minutes, for a verified token too", async () => {
    const [tokens, token] = [tokensWith(), await provider.issue("ana")];
    expect(await verdict(tokens, token)).toBe("ana");
    provider.publish(next);
    expect(await verdict(tokens, token)).toBe("ana");
    expect(await later(6, () => verdict(tokens, token))).toBe("UNAUTHENTICATED");
  });

  it("are fetched once for many unknown keys", async () => {
    const tokens = tokensWith({ pause: 300 });
    await tokens.bearerOf(await provider.issue("ana"));
    const forged = await Promise.all([1, 2, 3, 4].map((n) => provider.sign({ sub: "ana" }, { ...next, kid: `k${n}` })));
    expect(new Set(await Promise.all(forged.map((token) => verdict(tokens, token))))).toEqual(
      new Set(["UNAUTHENTICATED"]),
    );
    expect(fetches()).toBe(2);
  });

  it("are each tried for a token that names none", async () => {
    provider.publish(old, next);
    expect(await verdict(tokensWith(), await provider.sign({ sub: "ana" }, { ...next, kid: undefined }))).toBe("ana");
  });

  it("outlast the provider by an hour, and come back with it", async () => {
    const [tokens, token] = [tokensWith(), await provider.issue("ana")];
    await tokens.bearerOf(token);
    provider.answer = (_, response) => response.writeHead(500).end();
    expect(await later(30, () => verdict(tokens, token))).toBe("ana");
    expect(await later(61, () => verdict(tokens, token))).toBe("UNAVAILABLE");
    provider.answer = undefined;
    expect(await later(62, () => verdict(tokens, token))).toBe("ana");
  });

  const json = (body) => (_, response) => response.end(JSON.stringify(body()));
  it.each([
    ["never answers", () => {}, /timeout/],
    ["answers with a page", (_, response) => response.end("<html>"), /JSON/],
    ["redirects", (_, response) => response.writeHead(302, { location: "/elsewhere" }).end(), /302/],
    ["names another issuer", json(() => ({ issuer: `${provider.issuer}/` })), /names the issuer/],
    ["has no keys", json(() => ({ issuer: provider.issuer })), /jwks_uri/],
    [
      "has rubbish for keys",
      json(() => ({ issuer: provider.issuer, jwks_uri: `${provider.issuer}/jwks` })),
      /malformed/,
    ],
  ])("are UNAVAILABLE, with the cause logged and no second try at once, if it %s", async (name, answer, why) => {
    const tokens = tokensWith({ pause: 60_000, ...(name === "never answers" && { timeout: 100 }) });
    const token = await provider.issue("ana");
    provider.answer = answer;
    expect(await verdict(tokens, token)).toBe("UNAVAILABLE");
    provider.answer = undefined;
    expect(await verdict(tokens, token)).toBe("UNAVAILABLE");
    expect(logged).toEqual([expect.stringMatching(why)]);
  });
});

describe("verified tokens", () => {
  it("are remembered, up to a bound", async () => {
    const tokens = tokensWith({}, 2);
    const [first, ...others] = await Promise.all([1, 2, 3].map(() => provider.issue("ana")));
    const bearer = await tokens.bearerOf(first);
    expect(await tokens.bearerOf(first)).toBe(bearer);
    for (const token of others) await tokens.bearerOf(token);
    expect(await tokens.bearerOf(first)).not.toBe(bearer);
  });

  it.each([[{ scope: "a  b" }], [{ scp: ["a", "b", 1] }], [{ scp: "a b" }]])(
    "have the scopes of %j",
    async (claims) => {
      expect([...(await tokensWith().bearerOf(await provider.sign({ sub: 7, ...claims }))).scopes]).toEqual(["a", "b"]);
    },
  );
});
