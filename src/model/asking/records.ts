import type { Delegation, Grant } from "../grants/records.js";
import type { JsonObject } from "../json.js";
import type { Instant } from "../time/instant.js";
import type { Validity } from "../time/validity.js";

/** What a delegation has while its recipient has asked for it and its delegator has not answered. */
export interface Asked {
  /** When it ends unanswered. */
  readonly until: Instant;
  /** The checked input, which approval sends to `delegate`. */
  readonly terms: JsonObject;
}

/** A request rests on no grant, so it tells nothing of what the delegator holds, and is in nobody's tree. */
export type AccessRequest = Delegation & { readonly request: Asked };

export const NO_SOURCE = "";

export function isRequest(grant: Grant): grant is AccessRequest {
  return grant.kind === "delegation" && grant.request !== undefined;
}

export function requestedFor({ request }: AccessRequest): string | null {
  return (request.terms.validity as unknown as Validity).for;
}
