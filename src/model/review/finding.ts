/** The gravest first. */
export const FINDING_KINDS = [
  "UNHOLDABLE_ROLE",
  "UNUSABLE_RULE",
  "UNDERCUT_CONSENT",
  "TOO_FEW_HOLDERS",
  "PERMANENT_DELEGATION",
  "EQUAL_ROLES",
  "MISSING_EDGE",
  "REDUNDANT_EDGE",
  "REDUNDANT_PERMISSION",
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** Something that is allowed, and that a reviewer should look at. */
export interface Finding {
  readonly kind: FindingKind;
  /** Tells it from others of its kind, and orders them. */
  readonly subject: string;
  readonly message: string;
  readonly roles: readonly string[];
  readonly permissions?: readonly string[];
  readonly rules?: readonly string[];
  readonly adminRule?: string;
  readonly constraint?: string;
  readonly grant?: string;
}

export type Found = Omit<Finding, "kind">;
