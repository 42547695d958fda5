import * as oauth from "oauth4webapi";
import type { settings } from "./settings.js";
import { recall, remember } from "./tab-storage.js";

type Oidc = NonNullable<typeof settings.oidc>;

interface Attempt {
  readonly verifier: string;
  readonly state: string;
  readonly nonce: string;
  /** The view to come back to. */
  readonly view: string;
}

const redirectUri = () => location.origin + location.pathname;

// The server has warned at its start of an issuer that is not https.
// eslint-disable-next-line @typescript-eslint/no-deprecated
const transportOf = ({ issuer }: Oidc) => ({ [oauth.allowInsecureRequests]: issuer.startsWith("http:") });

/** RFC 8707 names the audience as `resource`, which has to be a URI. */
const resourceOf = ({ audience }: Oidc): Record<string, string> =>
  URL.canParse(audience) ? { resource: audience } : {};

async function discover(oidc: Oidc): Promise<oauth.AuthorizationServer> {
  const issuer = new URL(oidc.issuer);
  const response = await oauth.discoveryRequest(issuer, transportOf(oidc)).catch(() => {
    throw new Error("Your identity provider cannot be reached. Try again, or use a key.");
  });
  return oauth.processDiscoveryResponse(issuer, response);
}

/** Leaves for the identity provider: the authorization code flow, with PKCE. */
export async function startSignIn(oidc: Oidc): Promise<void> {
  if (!isSecureContext) throw new Error("Single sign-on needs this page to be served over https.");
  const { authorization_endpoint: endpoint = "" } = await discover(oidc);
  if (!/^https?:/i.test(endpoint)) throw new Error("Your identity provider names no page to sign in on.");
  const attempt: Attempt = {
    verifier: oauth.generateRandomCodeVerifier(),
    state: oauth.generateRandomState(),
    nonce: oauth.generateRandomNonce(),
    view: location.hash,
  };
  const url = new URL(endpoint);
  for (const [name, value] of Object.entries({
    response_type: "code",
    client_id: oidc.clientId,
    redirect_uri: redirectUri(),
    scope: oidc.scope,
    state: attempt.state,
    nonce: attempt.nonce,
    code_challenge: await oauth.calculatePKCECodeChallenge(attempt.verifier),
    code_challenge_method: "S256",
    audience: oidc.audience,
    ...resourceOf(oidc),
  })) {
    url.searchParams.set(name, value);
  }
  remember("attempt", attempt);
  location.assign(url);
}

/** Gives the access token. */
export async function finishSignIn(oidc: Oidc): Promise<string> {
  const attempt = recall("attempt") as Attempt | undefined;
  const answer = new URL(location.href);
  remember("attempt", undefined);
  history.replaceState(null, "", location.pathname + (attempt?.view ?? ""));
  if (!attempt) throw new Error("It was begun in another tab, or has been used. Try again.");

  const [provider, client] = [await discover(oidc), { client_id: oidc.clientId }];
  try {
    const code = oauth.validateAuthResponse(provider, client, answer, attempt.state);
    const response = await oauth.authorizationCodeGrantRequest(
      ...([provider, client, oauth.None(), code, redirectUri(), attempt.verifier] as const),
      { ...transportOf(oidc), additionalParameters: resourceOf(oidc) },
    );
    const tokens = await oauth.processAuthorizationCodeResponse(provider, client, response, {
      expectedNonce: attempt.nonce,
    });
    return tokens.access_token;
  } catch (cause) {
    if (!(cause instanceof oauth.AuthorizationResponseError || cause instanceof oauth.ResponseBodyError)) throw cause;
    throw new Error(`Your identity provider said: ${cause.error_description ?? cause.error}`, { cause });
  }
}
