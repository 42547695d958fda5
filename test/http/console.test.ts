import { expect, it, onTestFinished } from "vitest";
import { serveOffice } from "../support/http.js";
import { AUDIENCE, startIdentityProvider } from "../support/identity-provider.js";

async function pageOf(options = {}) {
  const office = await serveOffice({}, options);
  onTestFinished(() => office.close());
  const response = await fetch(office.server.url);
  const text = await response.text();
  const settings = JSON.parse(decodeURIComponent(/name="locum-settings" content="(.*?)"/.exec(text)[1]));
  return { url: office.server.url, text, settings, policy: response.headers.get("content-security-policy") };
}

it("serves the console with no sign-in, under a policy with no other origin and nothing inline", async () => {
  const { url, text, settings, policy } = await pageOf();
  const nonce = /nonce="(.*?)"/.exec(text)[1];
  const sources = policy.split("; ").flatMap((rule) => rule.split(" ").slice(1));
  expect(new Set(sources)).toEqual(new Set(["'none'", "'self'", `'nonce-${nonce}'`, "data:", "'script'"]));
  expect(policy).toContain("default-src 'none'; script-src 'self';");
  expect(await (await fetch(url)).text()).not.toContain(nonce);
  expect(settings).toEqual({ api: "./graphql", isTryOut: false });

  const files = [...text.matchAll(/(?:src|href)="(.*?)"/g)].map(([, path]) => path);
  expect(files.length).toBeGreaterThan(2);
  for (const file of files) {
    expect(file).toMatch(/^\.\/assets\//);
    const [packed, plain] = await Promise.all(
      ["gzip", "gzip;q=0, identity"].map((coding) =>
        fetch(new URL(file, url), { headers: { "accept-encoding": coding } }),
      ),
    );
    expect([packed, plain].map(({ headers }) => headers.get("content-encoding"))).toEqual(["gzip", null]);
    expect(plain.headers.get("cache-control")).toContain("immutable");
    expect(await packed.text()).toBe(await plain.text());
  }
  for (const name of ["other.js", "..%2Findex.html"]) expect((await fetch(`${url}/assets/${name}`)).status).toBe(404);
});

it("points the console on a gateway to Locum's own API, and keeps settings as text", async () => {
  const neo4jBrowser = `http://127.0.0.1/"><b>$&`;
  const { settings } = await pageOf({ neo4jBrowser, serveApi: async () => ({ close: async () => undefined }) });
  expect(settings).toMatchObject({ api: "./locum/graphql", neo4jBrowser });
});

it("lets the page reach the identity provider only if the console is a client of it", async () => {
  const provider = await startIdentityProvider();
  onTestFinished(() => provider.close());
  const { issuer } = provider;
  provider.answer = (request, response) =>
    response.end(
      JSON.stringify(
        request.url === "/keys"
          ? { keys: [] }
          : { issuer, jwks_uri: `${issuer}/keys`, token_endpoint: "https://tokens.example/token" },
      ),
    );

  expect((await pageOf({ oidc: { issuer, audience: AUDIENCE } })).policy).toContain("connect-src 'self';");
  const { policy, settings } = await pageOf({ oidc: { issuer, audience: AUDIENCE, clientId: "console" } });
  expect(policy).toContain(`connect-src 'self' ${issuer} https://tokens.example;`);
  expect(settings.oidc).toEqual({ issuer, audience: AUDIENCE, clientId: "console", scope: "openid" });
});
