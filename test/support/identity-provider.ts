import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import Provider from "oidc-provider";

export const AUDIENCE = "https://locum.example";

export async function newSigningKey(kid: string, alg = "ES256") {
  const { privateKey, publicKey } = await generateKeyPair(alg, { extractable: true });
  return { kid, alg, privateKey, publicKey, jwk: { ...(await exportJWK(privateKey)), kid, alg, use: "sig" } };
}

/** What a sign-in by browser leaves at the provider. */
class Records {
  all = new Map();
  upsert = async (id, record) => void this.all.set(id, record);
  find = async (id) => this.all.get(id);
  findByUid = async (uid) => [...this.all.values()].find((record) => record.uid === uid);
  consume = async (id) => void (this.all.get(id).consumed = true);
  destroy = async (id) => void this.all.delete(id);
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
    /** The public client `console`, once `admitConsole` has made it. Whoever comes is `user` at once, or is turned away. */
    console: undefined,

    admitConsole(redirectUri: string, claims: object) {
      provider.console = { redirectUri, claims, user: undefined, seconds: 600 };
      provider.publish(...provider.keys);
    },

    /** The first signs. */
    publish(...keys) {
      provider.keys = keys;
      const page = provider.console && {
        ...{ client_id: "console", token_endpoint_auth_method: "none" },
        redirect_uris: [provider.console.redirectUri],
      };
      const oidc = new Provider(issuer, {
        adapter: Records,
        jwks: { keys: keys.map(({ jwk }) => jwk) },
        clientDefaults: { id_token_signed_response_alg: keys[0].alg },
        clients: [
          ...(page ? [page] : []),
          ...users.map((id) => ({
            ...{ client_id: id, client_secret: "secret", grant_types: ["client_credentials"] },
            ...{ response_types: [], redirect_uris: [] },
          })),
        ],
        ttl: {
          ...{ ClientCredentials: 600, IdToken: 600, Interaction: 600, Session: 600, Grant: 600 },
          AccessToken: () => provider.console.seconds,
        },
        cookies: { keys: ["for-tests"] },
        findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
        clientBasedCORS: (_, origin) => origin === new URL(provider.console.redirectUri).origin,
        extraTokenClaims: (context, { clientId }) =>
          clientId === "console" ? provider.console.claims : JSON.parse(context.get("x-claims")),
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
      });
      const answer = oidc.callback();
      serve = async (request, response) => {
        if (!request.url.startsWith("/interaction/")) return answer(request, response);
        const accountId = provider.console.user;
        if (!accountId) return oidc.interactionFinished(request, response, { error: "access_denied" });
        const grant = new oidc.Grant({ accountId, clientId: "console" });
        grant.addOIDCScope("openid");
        await oidc.interactionFinished(request, response, {
          login: { accountId },
          consent: { grantId: await grant.save() },
        });
      };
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
