import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import Provider from "oidc-provider";

export const AUDIENCE = "https://locum.example";

export async function newSigningKey(kid: string, alg = "ES256") {
  const { privateKey, publicKey } = await generateKeyPair(alg, { extractable: true });
  return { kid, alg, privateKey, publicKey, jwk: { ...(await exportJWK(privateKey)), kid, alg, use: "sig" } };
}

/** A real OpenID provider on loopback. Each user is a client of it, so that tokens can be had with no browser. */
export async function startIdentityProvider(users: readonly string[] = []) {
  const server = createServer((request, response) => {
    provider.requests.push(request.url);
    (provider.answer ?? serve)(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${server.address().port}`;
  let serve;

  const provider = {
    issuer,
    keys: [],
    requests: [],
    /** While it is set, it answers in the provider's place. */
    answer: undefined,

    /** The first signs. */
    publish(...keys) {
      provider.keys = keys;
      serve = new Provider(issuer, {
        // A token that is a JWT is not stored, so there is nothing to keep.
        adapter: class {
          async find() {}
        },
        jwks: { keys: keys.map(({ jwk }) => jwk) },
        clientDefaults: { id_token_signed_response_alg: keys[0].alg },
        clients: users.map((id) => ({
          ...{ client_id: id, client_secret: "secret", grant_types: ["client_credentials"] },
          ...{ response_types: [], redirect_uris: [] },
        })),
        ttl: { ClientCredentials: 600 },
        extraTokenClaims: (context) => JSON.parse(context.get("x-claims")),
        features: {
          devInteractions: { enabled: false },
          clientCredentials: { enabled: true },
          resourceIndicators: {
            getResourceServerInfo: (_, audience) => ({
              ...{ audience, scope: "read write", accessTokenFormat: "jwt" },
              jwt: { sign: { alg: keys[0].alg } },
            }),
          },
        },
      }).callback();
    },

    /** From the provider's token endpoint. */
    async issue(user: string, claims = {}, resource = AUDIENCE): Promise<string> {
      const response = await fetch(`${issuer}/token`, {
        method: "POST",
        headers: { authorization: `Basic ${btoa(`${user}:secret`)}`, "x-claims": JSON.stringify(claims) },
        body: new URLSearchParams({ grant_type: "client_credentials", resource, scope: "read" }),
      });
      const { access_token: token, ...failure } = await response.json();
      if (!token) throw new Error(JSON.stringify(failure));
      return token;
    },

    /** One that the provider would not issue, under its key unless another is given. */
    sign(claims, { kid, alg, privateKey } = provider.keys[0]): Promise<string> {
      const usual = { iss: issuer, aud: AUDIENCE, exp: Math.floor(Date.now() / 1000) + 600 };
      return new SignJWT({ ...usual, ...claims }).setProtectedHeader({ alg, kid }).sign(privateKey);
    },

    async close() {
      server.closeAllConnections();
      await once(server.close(), "close");
    },
  };
  provider.publish(await newSigningKey("first", "RS256"));
  return provider;
}
