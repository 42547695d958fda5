import {
  isObject,
  LocumError,
  type CheckInput,
  type Decision,
  type JsonObject,
  type Snapshot,
} from "../../engine/index.js";
import { blurred, type Blur } from "./generalize.js";
import { loanOf, type Loan, type Use } from "./ledger.js";
import type { Requirement } from "./marks.js";
import type { Rule } from "./rules.js";
import type { Needs } from "./needs.js";
import { fill, valueAt } from "./template.js";

export const DENIED = { code: "UNAUTHORIZED_FIELD_OR_TYPE", message: "Unauthorized field or type" } as const;

/** Someone who has signed in. */
export interface Asker {
  /** Null is the operator, who holds no permission to check. */
  readonly user: string | null;
  readonly scopes?: ReadonlySet<string> | undefined;
  readonly onBehalfOf?: string | null | undefined;
  readonly purpose?: string | null | undefined;
  readonly context?: JsonObject | undefined;
}

/** What follows from the checks by which a field or an object passed. */
export interface Grounds {
  /** The last that a delegation allowed. */
  readonly loan?: Loan;
  /** These must be booked first. */
  readonly uses: readonly Use[];
  readonly blur?: Blur;
}

const PLAIN: Grounds = { uses: [] };

/** Money often comes as text. What is neither that nor a number is NaN, which no use takes. */
function amountOf(value: unknown): number | undefined {
  if (value === undefined || value === null) return undefined;
  return typeof value === "number" || (typeof value === "string" && /^\d+(\.\d+)?$/.test(value)) ? Number(value) : NaN;
}

/** Leaves out whatever else was fetched, so that a decision does not depend on what the client asked for. */
function picked(value: unknown, needs: Needs): unknown {
  if (needs.size === 0) return value;
  if (Array.isArray(value)) return value.map((each) => picked(each, needs));
  if (!isObject(value)) return value;
  const attrs: Record<string, unknown> = {};
  for (const [name, below] of needs) attrs[name] = picked(value[name], below);
  return attrs;
}

/** A delegation's level covers all that it carries, of which most is no value that could be blurred. */
function heedsLevel({ state }: Snapshot, permission: string, rule: Rule | undefined): boolean {
  if (rule?.generalize || rule?.isExact) return true;
  return state.disclosures.where("permission", permission.normalize("NFC")).length > 0;
}

/** Decides the directives for one caller at one instant. Whatever it cannot decide, it denies. */
export class Judge {
  /** Whether anyone is there who could hold a permission. */
  readonly hasUser: boolean;
  private readonly isAuthenticated: boolean;
  private grounds = PLAIN;

  constructor(
    /** Undefined if the tenant is stale. */
    private readonly snapshot: Snapshot | undefined,
    private readonly asker: Asker | undefined,
    private readonly onUnknownPermission: (permission: string) => void,
  ) {
    const user = asker?.user ?? null;
    this.isAuthenticated = !!asker && !!snapshot && (user === null || !snapshot.user(user)?.disabled);
    this.hasUser = this.isAuthenticated && user !== null;
  }

  /** Undefined if `passes`, which asks `meetsAll` and `allowsAll`, is false. Alone, those two can only rule out. */
  weigh(passes: () => boolean): Grounds | undefined {
    this.grounds = PLAIN;
    return passes() ? this.grounds : undefined;
  }

  /** The same as `allowsAll` for a rule that needs no object, but with nothing to book or blur yet. */
  mayAllow(rule: Rule): boolean {
    const { grounds } = this;
    const isAllowed = this.allows(rule, {});
    this.grounds = grounds;
    return isAllowed;
  }

  meetsAll(requirements: Iterable<Requirement> = []): boolean {
    for (const requirement of requirements) if (!this.meets(requirement)) return false;
    return true;
  }

  /** Facts that could not be had are undefined. */
  allowsAll(rules: Iterable<Rule>, facts: unknown): boolean {
    for (const rule of rules) if (!this.allows(rule, facts)) return false;
    return true;
  }

  private meets(requirement: Requirement): boolean {
    if (!this.isAuthenticated) return false;
    if (requirement.kind === "authenticated") return true;
    const { grounds } = this;
    return requirement.anyOf.some((all) => {
      // A list that failed half way lends nothing.
      this.grounds = grounds;
      return all.every((name) => (requirement.kind === "policy" ? this.can(name) : this.asker?.scopes?.has(name)));
    });
  }

  private allows(rule: Rule, facts: unknown): boolean {
    const { permission, resource, attrs, base } = rule;
    if (facts === undefined) return false;
    const object = valueAt(facts, base);
    // Nothing is there to give away.
    if (object === null) return true;
    const id = resource ? fill(resource, object) : null;
    if (id === undefined || object === undefined) return false;
    return this.can(permission, { id, attrs: attrs.size > 0 ? picked(object, attrs) : null }, rule, object);
  }

  private can(permission: string, resource?: CheckInput["resource"], rule?: Rule, object?: unknown): boolean {
    const { snapshot, asker } = this;
    if (!snapshot || typeof asker?.user !== "string") return false;
    const { user, context, onBehalfOf, purpose } = asker;
    const asked = { user, permission, resource, context, onBehalfOf, purpose: purpose === "" ? null : purpose };
    const decision = checkWithinLimits(snapshot, asked);
    if (!decision?.via) {
      if (!snapshot.permission(permission)) this.onUnknownPermission(permission);
      return false;
    }
    const { via, level, onBehalfOf: principal } = decision;
    if (level !== null && level !== "LOW" && heedsLevel(snapshot, permission, rule)) {
      if (!rule?.generalize) return false;
      this.note({ blur: blurred(this.grounds.blur, level, rule.generalize) });
    }
    const loan = loanOf(principal, via.id);
    if (loan) this.note({ loan });
    if (snapshot.booksUses && snapshot.needsBooking(permission, via)) {
      const amount = amountOf(rule?.amount && valueAt(object, rule.amount));
      const coarsest = heedsLevel(snapshot, permission, rule) ? level : "MAX";
      this.note({ uses: [...this.grounds.uses, { snapshot, asked, amount, via, coarsest }] });
    }
    return true;
  }

  private note(more: Partial<Grounds>): void {
    this.grounds = { ...this.grounds, ...more };
  }
}

/** Undefined for a path or attrs past a limit. */
function checkWithinLimits(snapshot: Snapshot, asked: CheckInput): Decision | undefined {
  try {
    return snapshot.check(asked);
  } catch (error) {
    if (error instanceof LocumError) return undefined;
    throw error;
  }
}

export function snapshotIfFresh(tenant: { snapshot(): Snapshot }): Snapshot | undefined {
  try {
    return tenant.snapshot();
  } catch (error) {
    if (error instanceof LocumError) return undefined;
    throw error;
  }
}
