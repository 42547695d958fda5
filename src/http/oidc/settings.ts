export interface OidcSettings {
  /** Exactly as tokens give it in `iss`. */
  readonly issuer: string;
  readonly audience: string;
  /** The claim that holds the user's id. Left out: `sub`. */
  readonly userClaim?: string | undefined;
  /** The claim that holds the tenant's id. Left out, every token is of the tenant `default`. */
  readonly tenantClaim?: string | undefined;
  /** The public client that the console signs in as. Left out, the console takes only keys. */
  readonly clientId?: string | undefined;
  /** What the console asks for. Left out: `openid`. */
  readonly scope?: string | undefined;
}
