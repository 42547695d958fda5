import type { Catalogue } from "../catalogue/catalogue.js";
import type { Path } from "../grants/path.js";
import { byId } from "../ids.js";
import type { State } from "../state/state.js";
import type { Claim } from "./claims.js";
import { isExempt, type Constraint } from "./records.js";

/** Whom a constraint can be broken by: these users, or those who have some of these roles or permissions. */
interface Subjects {
  readonly users?: readonly string[] | null;
  readonly roles?: readonly string[];
  readonly permissions?: readonly string[];
}

function subjectsOf(constraint: Constraint): Subjects {
  switch (constraint.kind) {
    case "SEPARATE_ROLES":
    case "SEPARATE_ACTIVE_ROLES":
      return { roles: constraint.roles };
    case "SEPARATE_PERMISSIONS":
      return { permissions: constraint.permissions };
    case "MAX_HOLDERS":
      return constraint.max === null ? {} : { roles: [constraint.role] };
    case "EXPRESSION":
    case "REQUIRES_ROLE":
      return { roles: [constraint.role] };
    case "SEPARATE_USERS":
    case "MAX_ROLES":
    case "MAX_PERMISSIONS":
      return { users: constraint.users };
    // These are about roles and about uses, and not about anyone's grants.
    case "REQUIRES_PERMISSION":
    case "SEPARATE_ON_RESOURCE":
      return {};
  }
}

/** Which constraints a person could have a part in breaking, so that a write costs no more for the others. */
class Concerns {
  private readonly all: readonly (Subjects & { readonly constraint: Constraint })[];
  private readonly ofEveryone: Constraint[] = [];
  private readonly ofUsers = new Map<string, Constraint[]>();
  private readonly ofRoots = new Map<string, Constraint[]>();

  constructor(
    constraints: readonly Constraint[],
    readonly catalogue: Catalogue,
  ) {
    this.all = constraints.map((constraint) => ({ constraint, ...subjectsOf(constraint) }));
    for (const { constraint, users } of this.all) {
      if (users === null) this.ofEveryone.push(constraint);
      for (const user of users ?? []) this.ofUsers.set(user, [...(this.ofUsers.get(user) ?? []), constraint]);
    }
  }

  /** By id. */
  of(user: string, claims: readonly Claim[]): Constraint[] {
    const found = new Set([...this.ofEveryone, ...(this.ofUsers.get(user) ?? [])]);
    for (const { path } of claims) for (const constraint of this.ofRoot(path.root.role)) found.add(constraint);
    return [...found].filter((constraint) => !isExempt(constraint, user)).sort(byId);
  }

  /** No grant counts as a role or a permission that its root assignment lacks. */
  ofRoot(role: string): Constraint[] {
    const known = this.ofRoots.get(role);
    if (known) return known;
    const { catalogue } = this;
    const [below, held] = [catalogue.below(role), catalogue.permissionsOf(role)];
    const bears = ({ roles = [], permissions = [] }: Subjects) =>
      roles.some((id) => below.has(id)) || permissions.some((id) => catalogue.permissions.includes(held, id));
    const found = this.all.filter(bears).map(({ constraint }) => constraint);
    this.ofRoots.set(role, found);
    return found;
  }
}

const latest = new WeakMap<object, Concerns>();

function concernsOf({ constraints, catalogue }: State): Concerns {
  let concerns = latest.get(constraints.version);
  if (concerns?.catalogue !== catalogue) {
    latest.set(constraints.version, (concerns = new Concerns(constraints.all(), catalogue)));
  }
  return concerns;
}

export function constraintsConcerning(state: State, user: string, claims: readonly Claim[]): Constraint[] {
  return concernsOf(state).of(user, claims);
}

/** Those that name a role or a permission which a grant could count as. */
export function constraintsBearingOn(state: State, path: Path): readonly Constraint[] {
  return state.constraints.size === 0 ? [] : concernsOf(state).ofRoot(path.root.role);
}
