export interface OidcSettings {
  /** Exactly as tokens give it in `iss`. */
  readonly issuer: string;
  readonly audience: string;
  /** The claim that holds the user's id. Left out: `sub`. */
  readonly userClaim?: string | undefined;
  /** The claim that holds the tenant's id. Left out, every token is of the tenant `default`. */
  readonly tenantClaim?: string | undefined;
}
