import type { Holder, Prerequisite } from "../grants/records.js";

/** How far a value is blurred, from exact to withheld. */
export const GENERALIZATIONS = ["LOW", "MEDIUM", "HIGH", "MAX"] as const;
export type Generalization = (typeof GENERALIZATIONS)[number];

/** A step from a purpose to one of its parts. */
export interface Arc {
  readonly purpose: string;
  readonly cost: number;
  readonly trust: number;
}

export interface Purpose {
  readonly id: string;
  readonly name: string | null;
  readonly description: string | null;
  /** The narrower purposes, for which whatever is disclosed for this one is disclosed too. */
  readonly includes: readonly string[];
  /** Its parts, in the order written. One of the two lists is empty. */
  readonly allOf: readonly Arc[];
  readonly oneOf: readonly Arc[];
  readonly by: Holder | null;
  /** Permissions. */
  readonly needs: readonly string[];
}

/** One way in which a permission may be used. A permission that has any may be used in no other. */
export interface Disclosure {
  readonly id: string;
  readonly permission: string;
  readonly purpose: string;
  readonly to: Prerequisite | null;
  readonly level: Generalization;
  readonly usefulUpTo: Generalization;
  readonly minTrust: number | null;
  readonly retention: string | null;
}

/** What a delegation may say of purposes. A key that it does not use is absent. */
export interface PurposeLimits {
  /** It allows only for these, and for those that they include. */
  readonly purposes?: readonly string[];
  /** The finest level at which it allows. */
  readonly level?: Generalization;
}
