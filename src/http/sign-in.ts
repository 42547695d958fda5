import { isUtf8 } from "node:buffer";
import { hash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { DEFAULT_TENANT, LocumError, type Caller, type Engine, type Snapshot, type Tenant } from "../engine/index.js";
import { badToken } from "./oidc/claims.js";
import { isToken, type Tokens } from "./oidc/tokens.js";

export interface SignedIn {
  readonly tenant: Tenant;
  readonly caller: Caller;
  /** If they signed in with an OIDC token. */
  readonly token?: {
    readonly claims: Readonly<Record<string, unknown>>;
    readonly scopes: ReadonlySet<string>;
    /** The header that passes it on. */
    readonly authorization: string;
    requireUnexpired(): void;
  };
}

/** On the gateway, x-locum-user is also the name of a header for subgraphs, and a client's own is dropped. */
export type StrayUser = "refuse" | "drop";

export type SignIn = (request: Headers, strayUser?: StrayUser) => Promise<SignedIn>;

type Headers = Pick<IncomingMessage, "headersDistinct">;

/** Hashes are of one length, which a comparison in constant time needs. */
const hashOf = (secret: string) => hash("sha256", secret, "buffer");

/** Tells whether a secret is this key. Nothing is a key that is not set. */
export function matcherOf(key: string | undefined): (secret: string) => boolean {
  const wanted = key ? hashOf(key) : undefined;
  // Spares every API key a hash. All that its timing tells is whether this key begins as they do.
  const isLikeApiKey = (secret: string) => secret.startsWith("locum_");
  const kind = key ? isLikeApiKey(key) : undefined;
  return (secret) => wanted !== undefined && isLikeApiKey(secret) === kind && timingSafeEqual(hashOf(secret), wanted);
}

const unknownKey = () => new LocumError("UNAUTHENTICATED", "The key is unknown, revoked or past its time.");

export function secretOf({ headersDistinct }: Headers): string {
  const [value = "", ...others] = headersDistinct.authorization ?? [];
  const secret = others.length === 0 ? /^Bearer +(\S.*)$/i.exec(value)?.[1] : undefined;
  if (secret !== undefined) return secret;
  throw new LocumError("UNAUTHENTICATED", "Sign in with the header `Authorization: Bearer KEY`.");
}

/** One that is empty or repeated is an error: to ignore it would leave the caller with more than they asked for. */
function header({ headersDistinct }: Headers, name: string): string | undefined {
  const values = headersDistinct[name];
  if (values === undefined || (values.length === 1 && values[0] !== "")) return values?.[0];
  throw new LocumError("INVALID", `The header ${name} takes one value, which may not be empty.`);
}

/** Node reads a header as Latin-1, which is how `fetch` writes one. curl sends the terminal's UTF-8. */
function textOf(value: string): string {
  const bytes = Buffer.from(value, "latin1");
  return isUtf8(bytes) ? bytes.toString() : value;
}

/** Any id can be sent percent-encoded. One that is not valid as such, like `100%`, stands for itself. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function idInHeader(request: Headers, name: string): string | undefined {
  const value = header(request, name);
  return value && decoded(textOf(value)).normalize("NFC");
}

const actedAs = (request: Headers) => idInHeader(request, "x-locum-user");

function mustActAs(snapshot: Snapshot, actor: string, user: string): void {
  if (snapshot.mayActAs(actor, user)) return;
  throw new LocumError(
    "FORBIDDEN",
    "The header x-locum-user needs the permission locum:act-as, and a user who holds no built-in permission that you lack.",
  );
}

/** For a key or a token, which are each bound to one user of one tenant. */
function callerOf(request: Headers, tenant: Tenant, caller: Caller & { actor: string }, strayUser: StrayUser): Caller {
  if ((header(request, "x-locum-tenant") ?? tenant.id) !== tenant.id) {
    const credential = caller.key === null ? "token" : "key";
    throw new LocumError(
      "FORBIDDEN",
      `The ${credential} is of another tenant than x-locum-tenant names. Leave the header out.`,
    );
  }
  const user = actedAs(request);
  if (user === undefined) return caller;
  const mayActAsAnyone = () => !caller.actingFor && tenant.snapshot().powersOf(caller.actor).has("locum:act-as");
  if (strayUser === "drop" && !mayActAsAnyone()) return caller;
  if (caller.actingFor) throw new LocumError("FORBIDDEN", "A token that acts for someone cannot send x-locum-user.");
  mustActAs(tenant.snapshot(), caller.actor, user);
  return { ...caller, user };
}

async function byToken(
  engine: Engine,
  tokens: Tokens,
  request: Headers,
  secret: string,
  strayUser: StrayUser,
): Promise<SignedIn> {
  const { user, actingFor, claims, scopes, ...bearer } = await tokens.bearerOf(secret);
  const tenant = await engine.tenant(bearer.tenant).catch((error: unknown) => {
    const isUnknown = error instanceof LocumError && (error.code === "NOT_FOUND" || error.code === "INVALID");
    throw isUnknown ? badToken("The token is of a tenant that does not exist.") : error;
  });
  const caller = callerOf(
    request,
    tenant,
    { actor: user, user, key: null, ...(actingFor !== null && { actingFor }) },
    strayUser,
  );
  const requireUnexpired = () => {
    tokens.requireUnexpired(claims);
  };
  return { tenant, caller, token: { claims, scopes, authorization: `Bearer ${secret}`, requireUnexpired } };
}

/** Decides who a request is from, by its headers alone. */
export function signInWith(engine: Engine, operatorKey: string | undefined, tokens?: Tokens): SignIn {
  const isOperatorKey = matcherOf(operatorKey);
  return async (request, strayUser = "refuse") => {
    const secret = secretOf(request);
    if (isOperatorKey(secret)) {
      const caller = { actor: null, user: actedAs(request) ?? null, key: null };
      return { tenant: await engine.tenant(header(request, "x-locum-tenant") ?? DEFAULT_TENANT), caller };
    }
    if (isToken(secret)) {
      if (tokens) return byToken(engine, tokens, request, secret, strayUser);
      throw badToken("This looks like a token, and this server takes only keys: it has no LOCUM_OIDC_ISSUER.");
    }
    const found = await engine.findKey(secret);
    if (!found) throw unknownKey();
    const { tenant, key } = found;
    return { tenant, caller: callerOf(request, tenant, { actor: key.user, user: key.user, key: key.id }, strayUser) };
  };
}

/** A body can take long to arrive. What was taken from the caller meanwhile stays taken. */
export function confirmSignIn(
  { actor, user, key: keyId }: Caller,
  snapshot: Snapshot,
  token?: SignedIn["token"],
): void {
  token?.requireUnexpired();
  if (keyId !== null) {
    const key = snapshot.state.keys.get(keyId);
    if (!key || (key.until ?? Infinity) <= snapshot.now) throw unknownKey();
  }
  if (actor !== null && user !== null && user !== actor) mustActAs(snapshot, actor, user);
}
