import type { Items } from "../catalogue/records.js";
import type { JsonObject } from "../json.js";
import type { Instant } from "../time/instant.js";

/** A delegation request without a recipient, from the policy. */
export interface Template {
  readonly id: string;
  readonly name: string | null;
  readonly description: string | null;
  /** The fields of `delegate` that it sets, as a caller would send them. */
  readonly terms: JsonObject;
}

/** All that is learnt from a request. Its people, scope, time, conditions and reason are not for others to read. */
export interface Gift extends Items {
  readonly except: readonly string[];
}

/** How much a template is used. A learnt template is nothing but this. */
export interface TemplateUse {
  readonly id: string;
  /** Null for a template of the policy. */
  readonly learnt: Gift | null;
  readonly uses: number;
  readonly lastUsedAt: Instant;
}

/** ROLE is for a role that answers a search by permissions. */
export type TemplateKind = "PREDEFINED" | "TEMPORARY" | "RETAINED" | "ROLE";

export const LEARNT_PREFIX = "learnt~";
const RETAINED_AT = 10;
const KEPT_UNUSED = 90 * 86_400_000;

export function kindOf({ learnt, uses }: TemplateUse): Exclude<TemplateKind, "ROLE"> {
  return learnt === null ? "PREDEFINED" : uses < RETAINED_AT ? "TEMPORARY" : "RETAINED";
}

/** When time alone drops it. */
export function templateDue(use: TemplateUse): Instant | null {
  return kindOf(use) === "TEMPORARY" ? use.lastUsedAt + KEPT_UNUSED : null;
}
