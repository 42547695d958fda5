import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { LocumError, type Caller, type Engine, type Snapshot, type Tenant } from "../engine/index.js";

export interface SignedIn {
  readonly tenant: Tenant;
  readonly caller: Caller;
}

type Headers = Pick<IncomingMessage, "headersDistinct">;

/** Hashes are of one length, which a comparison in constant time needs. */
const hashOf = (secret: string) => createHash("sha256").update(secret).digest();

const unknownKey = () => new LocumError("UNAUTHENTICATED", "The key is unknown, revoked or past its time.");

function secretOf({ headersDistinct }: Headers): string {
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

function decoded(text: string): string | undefined {
  try {
    return /^[ -~]+$/.test(text) ? decodeURIComponent(text).normalize("NFC") : undefined;
  } catch {
    return undefined;
  }
}

function actedAs(request: Headers): string | undefined {
  const text = header(request, "x-locum-user");
  if (text === undefined) return undefined;
  const user = decoded(text);
  if (user !== undefined) return user;
  throw new LocumError("INVALID", "The header x-locum-user takes a user's id in percent-encoded UTF-8: zo%C3%AB.");
}

function mustActAs(snapshot: Snapshot, actor: string, user: string): void {
  if (snapshot.mayActAs(actor, user)) return;
  throw new LocumError(
    "FORBIDDEN",
    "The header x-locum-user needs the permission locum:act-as, and a user who holds no built-in permission that you lack.",
  );
}

/** Decides who a request is from, by its headers alone. */
export function signInWith(engine: Engine, operatorKey: string | undefined) {
  const operatorHash = operatorKey ? hashOf(operatorKey) : undefined;
  return async (request: Headers): Promise<SignedIn> => {
    const secret = secretOf(request);
    if (operatorHash && timingSafeEqual(hashOf(secret), operatorHash)) {
      const caller = { actor: null, user: actedAs(request) ?? null, key: null };
      return { tenant: await engine.tenant(header(request, "x-locum-tenant") ?? "default"), caller };
    }
    const found = await engine.findKey(secret);
    if (!found) throw unknownKey();
    const { tenant, key } = found;
    if ((header(request, "x-locum-tenant") ?? tenant.id) !== tenant.id) {
      throw new LocumError(
        "FORBIDDEN",
        "The key is of another tenant than x-locum-tenant names. Leave the header out.",
      );
    }
    const user = actedAs(request);
    if (user !== undefined) mustActAs(tenant.snapshot(), key.user, user);
    return { tenant, caller: { actor: key.user, user: user ?? key.user, key: key.id } };
  };
}

/** A body can take long to arrive. What was taken from the caller meanwhile stays taken. */
export function confirmSignIn({ actor, user, key: keyId }: Caller, snapshot: Snapshot): void {
  if (keyId === null) return;
  const key = snapshot.state.keys.get(keyId);
  if (!key || (key.until ?? Infinity) <= snapshot.now) throw unknownKey();
  if (user !== null && user !== actor) mustActAs(snapshot, key.user, user);
}
