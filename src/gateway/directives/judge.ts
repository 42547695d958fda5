import { isObject, LocumError, type JsonObject, type Snapshot } from "../../engine/index.js";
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
  readonly context?: JsonObject | undefined;
}

/** The delegation by which a deputy passed. */
export interface Loan {
  readonly principal: string;
  readonly grant: string;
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

/** Decides the directives for one caller at one instant. Whatever it cannot decide, it denies. */
export class Judge {
  /** Whether anyone is there who could hold a permission. */
  readonly hasUser: boolean;
  private readonly isAuthenticated: boolean;
  /** Of the checks that have passed, the last one that a delegation allowed. Kept only if asked for. */
  loan?: Loan;

  constructor(
    /** Undefined if the tenant is stale. */
    private readonly snapshot: Snapshot | undefined,
    private readonly asker: Asker | undefined,
    private readonly onUnknownPermission: (permission: string) => void,
    private readonly keepsLoan = false,
  ) {
    const user = asker?.user ?? null;
    this.isAuthenticated = !!asker && !!snapshot && (user === null || !snapshot.user(user)?.disabled);
    this.hasUser = this.isAuthenticated && user !== null;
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
    const { loan } = this;
    return requirement.anyOf.some((all) => {
      // A list that failed half way lends nothing.
      this.loan = loan;
      return all.every((name) => (requirement.kind === "policy" ? this.can(name) : this.asker?.scopes?.has(name)));
    });
  }

  private allows({ permission, resource, attrs, base }: Rule, facts: unknown): boolean {
    if (facts === undefined) return false;
    const object = valueAt(facts, base);
    // Nothing is there to give away.
    if (object === null) return true;
    const id = resource ? fill(resource, object) : null;
    if (id === undefined || object === undefined) return false;
    return this.can(permission, { id, attrs: attrs.size > 0 ? picked(object, attrs) : null });
  }

  private can(permission: string, resource?: { id: string | null; attrs: unknown }): boolean {
    const { snapshot, asker } = this;
    if (!snapshot || typeof asker?.user !== "string") return false;
    const options = { resource, context: asker.context, onBehalfOf: asker.onBehalfOf };
    try {
      if (this.keepsLoan) {
        const { allowed, via, onBehalfOf } = snapshot.check({ user: asker.user, permission, ...options });
        if (via && onBehalfOf !== null) this.loan = { principal: onBehalfOf, grant: via.id };
        if (allowed) return true;
      } else if (snapshot.can(asker.user, permission, options)) return true;
    } catch (error) {
      // A path or attrs past a limit.
      if (!(error instanceof LocumError)) throw error;
    }
    if (!snapshot.permission(permission)) this.onUnknownPermission(permission);
    return false;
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
