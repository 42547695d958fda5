import { closure } from "../../../model/index.js";
import { withoutCycles } from "../cycles.js";
import { Entries } from "../draft.js";
import { ENTRY_STEPS, type Gathering } from "../gathering.js";
import type { Answers } from "./answers.js";
import type { Domains } from "./domains.js";

/** The answers in each scope. A model without domains has one, which is undefined. */
export type Scopes = ReadonlyMap<string | undefined, Answers>;

type Giving = Map<string | undefined, ReadonlySet<string>>;

export interface DraftedRoles {
  /** The most that each role gives, in each scope. */
  giving: ReadonlyMap<string, Giving>;
  /** Of that, what it may not give, because a condition would be too long. */
  lacking: ReadonlyMap<string, ReadonlySet<string>>;
}

/**
 * Gives each role what Casbin gives to its members. A link stays a
 * junior if the senior has all that the junior has, in every domain. Where a deny, a domain, a cycle or Casbin's
 * limit on depth breaks that, the senior lists its permissions itself.
 */
export function addRoles(
  roleIds: ReadonlyMap<string, string>,
  scopes: Scopes,
  domains: Domains,
  { draft, spend }: Gathering,
): DraftedRoles {
  const giving = new Entries((): Giving => new Map());
  const linked = new Entries(() => new Set<string>());
  for (const [scope, answers] of scopes) {
    for (const name of answers.subjects()) {
      const id = roleIds.get(name);
      if (id === undefined) continue;
      giving.declare(id).set(scope, answers.ofRole(name));
      for (const junior of answers.directRoles(name).flatMap((each) => roleIds.get(each) ?? []))
        linked.declare(id).add(junior);
    }
  }
  for (const [senior, juniors] of linked) {
    const isWithin = ([scope, permissions]: [string | undefined, ReadonlySet<string>]) => {
      spend(permissions.size + 1);
      return [...permissions].every((permission) => giving.get(senior)?.get(scope)?.has(permission));
    };
    for (const junior of juniors) if (![...giving.declare(junior)].every(isWithin)) juniors.delete(junior);
  }
  const { juniors } = withoutCycles(linked, spend);

  /** The permissions that a role should list itself, but for which no condition is short enough. */
  const unsaid = new Entries(() => new Set<string>());
  for (const id of roleIds.values()) {
    const below = [...(juniors.get(id) ?? [])];
    draft.roles.declare(id);
    for (const junior of below) draft.inherit(id, junior);
    const scopesOf = new Entries<(string | undefined)[]>(() => []);
    const own = new Set<string>();
    for (const [scope, permissions] of giving.declare(id)) {
      spend(permissions.size * (below.length + 1));
      for (const permission of permissions) {
        scopesOf.declare(permission).push(scope);
        if (!below.some((junior) => giving.get(junior)?.get(scope)?.has(permission))) own.add(permission);
      }
    }
    spend(own.size * ENTRY_STEPS);
    for (const permission of own) {
      const where = scopesOf.declare(permission);
      if (where.length === scopes.size) {
        draft.permit("role", id, permission);
        continue;
      }
      const condition = domains.condition(where.filter((scope) => scope !== undefined));
      if (condition === undefined) unsaid.declare(id).add(permission);
      else draft.permitWhen(id, permission, condition);
    }
  }
  const lackingIn = (id: string) =>
    [...closure([id], (role) => juniors.get(role) ?? [])].flatMap((role) => [...(unsaid.get(role) ?? [])]);
  return {
    giving,
    lacking: new Map(unsaid.size === 0 ? [] : [...roleIds.values()].map((id) => [id, new Set(lackingIn(id))])),
  };
}
