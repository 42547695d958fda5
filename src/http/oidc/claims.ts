import { DEFAULT_TENANT, isObject, LocumError } from "../../engine/index.js";
import type { OidcSettings } from "./settings.js";

export type Claims = Readonly<Record<string, unknown>>;

/** Whom a verified token stands for. */
export interface Bearer {
  readonly tenant: string;
  readonly user: string;
  readonly actingFor: string | null;
  readonly claims: Claims;
  readonly scopes: ReadonlySet<string>;
}

export const badToken = (message: string) => new LocumError("UNAUTHENTICATED", message);

function idIn(claims: Claims, name: string, shownAs: string, longest: number): string {
  const value = Object.hasOwn(claims, name) ? claims[name] : undefined;
  const id = typeof value === "number" && Number.isSafeInteger(value) ? String(value) : value;
  if (typeof id === "string" && id !== "" && id.length <= 2 * longest && id.isWellFormed()) return id.normalize("NFC");
  throw badToken(`The token's claim "${shownAs}" is missing, or is not an id.`);
}

/** Actors nested inside it are earlier ones, which RFC 8693 keeps out of any decision. */
function agentOf({ act, iss }: Claims, person: string, longest: number): string {
  if (!isObject(act)) throw badToken('The token\'s claim "act" is not an object.');
  // The same `sub` at another issuer is someone else.
  if ("iss" in act && act.iss !== iss) throw badToken('The token\'s claim "act" names an actor of another issuer.');
  const agent = idIn(act, "sub", "act.sub", longest);
  if (agent === person) throw badToken('The token\'s claim "act" names its own subject.');
  return agent;
}

/** Some providers give `scp`, and some give a list. */
function scopesOf({ scope, scp }: Claims): Set<string> {
  const given = scope ?? scp;
  const words: unknown[] = typeof given === "string" ? given.split(" ") : Array.isArray(given) ? given : [];
  return new Set(words.filter((word): word is string => typeof word === "string" && word !== ""));
}

export function bearerOf(
  claims: Claims,
  { userClaim = "sub", tenantClaim }: Partial<OidcSettings>,
  idLength: number,
): Bearer {
  if ("cnf" in claims) throw badToken("The token is bound to a key, and Locum takes only bearer tokens.");
  const person = idIn(claims, userClaim, userClaim, idLength);
  const agent = "act" in claims ? agentOf(claims, person, idLength) : null;
  return {
    tenant: tenantClaim === undefined ? DEFAULT_TENANT : idIn(claims, tenantClaim, tenantClaim, idLength),
    user: agent ?? person,
    actingFor: agent === null ? null : person,
    claims,
    scopes: scopesOf(claims),
  };
}
