import { decodeJwt, decodeProtectedHeader, errors, jwtVerify, type JWTVerifyOptions } from "jose";
import { LocumError, type Limits } from "../../engine/index.js";
import { badToken, bearerOf, type Bearer, type Claims } from "./claims.js";
import type { KeySet, Provider } from "./provider.js";
import type { OidcSettings } from "./settings.js";

/** Only those with a public key: with any other, whoever can read the provider's keys could sign. */
const ALGORITHMS = [
  "RS256",
  "RS384",
  "RS512",
  "PS256",
  "PS384",
  "PS512",
  "ES256",
  "ES384",
  "ES512",
  "EdDSA",
  "Ed25519",
];
/** A token that has just been made may begin after the store's now. Its end has no such grace. */
const SECONDS_OF_SKEW = 5;
const KEPT_TOKENS = 10_000;

export const isToken = (secret: string) => /^[\w-]+\.[\w-]*\.[\w-]*$/.test(secret);

const EXPIRED = "The token has expired.";

function faultOf(error: unknown): string {
  if (error instanceof errors.JWTExpired) return EXPIRED;
  if (error instanceof errors.JWKSNoMatchingKey) return "The token is signed with a key that its issuer does not list.";
  if (!(error instanceof errors.JWTClaimValidationFailed)) return "The token is malformed, or its signature is wrong.";
  if (error.claim === "aud") return "The token is for another audience.";
  if (error.claim === "nbf") return "The token is not valid yet.";
  return `The token's claim "${error.claim}" is missing or wrong.`;
}

/** A token that names no key may be signed with any that suits it. */
async function verifiedClaims(token: string, keys: KeySet, options: JWTVerifyOptions): Promise<Claims> {
  try {
    return (await jwtVerify(token, keys, options)).payload;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    for await (const key of error) {
      try {
        return (await jwtVerify(token, key, options)).payload;
      } catch (fault) {
        if (!(fault instanceof errors.JWSSignatureVerificationFailed)) throw fault;
      }
    }
    throw error;
  }
}

/** Verifies each token once, since that takes longer than all the rest of a check. */
export class Tokens {
  private readonly verified = new Map<string, { bearer: Bearer; keys: KeySet }>();
  private readonly options: JWTVerifyOptions;

  constructor(
    private readonly settings: OidcSettings,
    private readonly provider: Provider,
    private readonly engine: { readonly limits: Pick<Limits, "idLength">; now(): number },
    private readonly capacity = KEPT_TOKENS,
  ) {
    const { issuer, audience } = settings;
    this.options = {
      issuer,
      audience,
      algorithms: ALGORITHMS,
      requiredClaims: ["exp"],
      clockTolerance: SECONDS_OF_SKEW,
    };
  }

  /** Throws UNAUTHENTICATED, or UNAVAILABLE if it cannot be told whether the token is good. */
  async bearerOf(token: string): Promise<Bearer> {
    const known = this.verified.get(token);
    if (known) {
      this.requireUnexpired(known.bearer.claims);
      if (known.keys === (await this.provider.keys())) return known.bearer;
      this.verified.delete(token);
    }
    const { claims, keys } = await this.verify(token).catch((error: unknown) => {
      throw error instanceof LocumError ? error : badToken(faultOf(error));
    });
    this.requireUnexpired(claims);
    const bearer = bearerOf(claims, this.settings, this.engine.limits.idLength);
    if (this.verified.size >= this.capacity) this.verified.delete(this.verified.keys().next().value as string);
    this.verified.set(token, { bearer, keys });
    return bearer;
  }

  /** By the store's clock: a server that is a day behind must not take yesterday's tokens. */
  requireUnexpired({ exp }: Claims): void {
    if (!(Number(exp) * 1000 > this.engine.now())) throw badToken(EXPIRED);
  }

  private async verify(token: string): Promise<{ claims: Claims; keys: KeySet }> {
    // What can be refused without the provider is, so that it is neither asked nor waited for.
    const unverified = decodeJwt(token);
    const { alg = "none" } = decodeProtectedHeader(token);
    if (!ALGORITHMS.includes(alg)) throw badToken("The token is not signed with RSA, ECDSA or Ed25519.");
    if (unverified.iss !== this.settings.issuer) throw badToken("The token is from another issuer.");
    if (typeof unverified.exp === "number") this.requireUnexpired(unverified);

    const withKeys = async (keys: KeySet) => {
      const options = { ...this.options, currentDate: new Date(this.engine.now()) };
      return { claims: await verifiedClaims(token, keys, options), keys };
    };
    try {
      return await withKeys(await this.provider.keys());
    } catch (error) {
      if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
      return withKeys(await this.provider.newestKeys());
    }
  }
}
