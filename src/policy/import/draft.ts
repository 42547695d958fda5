import { createHash } from "node:crypto";
import type { IdKind } from "./ids.js";

export type AttrValue = string | number | boolean;

export interface Holder {
  kind: "user" | "group";
  id: string;
}

/** Instants are RFC 3339 in UTC. */
export interface Assignment {
  holder: Holder;
  role: string;
  scope?: string | undefined;
  from?: string | undefined;
  until?: string | undefined;
  when?: string | undefined;
}

export class Entries<Entry> extends Map<string, Entry> {
  constructor(private readonly blank: () => Entry) {
    super();
  }

  declare(id: string): Entry {
    let entry = this.get(id);
    if (entry === undefined) this.set(id, (entry = this.blank()));
    return entry;
  }
}

export const digest = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 12);

interface User {
  name?: string;
  disabled?: true;
  attrs: Map<string, AttrValue>;
  roles: Set<string>;
  permissions: Set<string>;
}

const ids = () => new Set<string>();

/** What the sources say, gathered in any order. Whatever is named is declared. */
export class PolicyDraft {
  readonly roles = new Entries(() => ({ juniors: ids(), permissions: ids(), conditional: new Map<string, string>() }));
  readonly users = new Entries<User>(() => ({ attrs: new Map(), roles: ids(), permissions: ids() }));
  readonly groups = new Entries(() => ({ users: ids(), groups: ids(), roles: ids() }));
  assignments: Assignment[] = [];
  readonly permissions = ids();
  /**
   * The lists of users and groups of which the source tells all. They are written even if empty, because applying a
   * policy leaves as it is whatever such an entry does not mention.
   */
  complete: readonly ("roles" | "users" | "groups")[] = [];
  readonly #sets = ids();

  permit(kind: "role" | "user", id: string, permission: string): void {
    this.permissions.add(permission);
    (kind === "role" ? this.roles : this.users).declare(id).permissions.add(permission);
  }

  permitWhen(role: string, permission: string, condition: string): void {
    this.permissions.add(permission);
    this.roles.declare(role).conditional.set(permission, condition);
  }

  /** Takes out these ids, and all that names them. */
  forget(gone: Record<IdKind, ReadonlySet<string>>): void {
    const drop = (kind: IdKind, ...places: (Set<string> | Map<string, unknown>)[]) => {
      if (gone[kind].size === 0) return;
      for (const place of places) for (const id of place.keys()) if (gone[kind].has(id)) place.delete(id);
    };
    drop("permission", this.permissions);
    drop("role", this.roles);
    drop("user", this.users);
    drop("group", this.groups);
    for (const { permissions, conditional, juniors } of this.roles.values()) {
      drop("permission", permissions, conditional);
      drop("role", juniors);
    }
    for (const { permissions, roles } of this.users.values()) {
      drop("permission", permissions);
      drop("role", roles);
    }
    for (const { users, groups, roles } of this.groups.values()) {
      drop("user", users);
      drop("group", groups);
      drop("role", roles);
    }
    this.assignments = this.assignments.filter(
      ({ holder, role }) => !gone[holder.kind].has(holder.id) && !gone.role.has(role),
    );
  }

  /**
   * A policy gives permissions only through roles, so a set of them becomes one. Its id comes from its content:
   * importing a later export then never changes what an existing role, or a delegation of it, gives.
   */
  roleOfSet(permissions: Iterable<string>): string {
    const sorted = [...permissions].sort();
    let id = `set-${digest(sorted)}`;
    while (this.roles.has(id) && !this.#sets.has(id)) id += "-";
    if (!this.#sets.has(id)) for (const permission of sorted) this.permit("role", id, permission);
    this.#sets.add(id);
    return id;
  }

  inherit(senior: string, junior: string): void {
    this.roles.declare(junior);
    this.roles.declare(senior).juniors.add(junior);
  }

  join(group: string, user: string): void {
    this.users.declare(user);
    this.groups.declare(group).users.add(user);
  }

  assign(assignment: Assignment): void {
    const { holder, role, scope, from, until, when } = assignment;
    this.roles.declare(role);
    const { roles } = (holder.kind === "user" ? this.users : this.groups).declare(holder.id);
    if ((scope ?? from ?? until ?? when) === undefined) roles.add(role);
    else this.assignments.push(assignment);
  }
}
