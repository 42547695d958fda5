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
}

class Entries<Entry> extends Map<string, Entry> {
  constructor(private readonly blank: () => Entry) {
    super();
  }

  declare(id: string): Entry {
    let entry = this.get(id);
    if (entry === undefined) this.set(id, (entry = this.blank()));
    return entry;
  }
}

const ids = () => new Set<string>();

/** What the sources say, gathered in any order. Whatever is named is declared. */
export class PolicyDraft {
  readonly roles = new Entries(() => ({ juniors: ids(), permissions: ids() }));
  readonly users = new Entries(() => ({ attrs: new Map<string, AttrValue>(), roles: ids(), permissions: ids() }));
  readonly groups = new Entries(() => ({ users: ids(), roles: ids() }));
  readonly assignments: Assignment[] = [];
  readonly permissions = ids();

  permit(kind: "role" | "user", id: string, permission: string): void {
    this.permissions.add(permission);
    (kind === "role" ? this.roles : this.users).declare(id).permissions.add(permission);
  }

  forget(permission: string): void {
    this.permissions.delete(permission);
    for (const { permissions } of [...this.roles.values(), ...this.users.values()]) permissions.delete(permission);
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
    const { holder, role, scope, from, until } = assignment;
    this.roles.declare(role);
    const { roles } = (holder.kind === "user" ? this.users : this.groups).declare(holder.id);
    if ((scope ?? from ?? until) === undefined) roles.add(role);
    else this.assignments.push(assignment);
  }
}
