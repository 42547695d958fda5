import { withoutCycles } from "../cycles.js";
import { Entries } from "../draft.js";
import { ENTRY_STEPS, type Gathering } from "../gathering.js";
import { quoted } from "../problems.js";
import { type Where, within } from "../structured.js";
import type { Mappings, RealmPart, Role } from "./realm.js";

const CLIENT_KEYS = ["client", "application"] as const;

/** A realm's roles and its clients', each with a permission of its own id. */
export class Roles {
  readonly #composites = new Entries(() => new Set<string>());
  /** Where each is first named. */
  readonly #places = new Map<string, Where>();
  readonly #declared = new Set<string>();
  /** The ids that a permission may have too. */
  readonly #permitted = new Set<string>();

  constructor(private readonly into: Gathering) {}

  declare({ roles, where }: RealmPart): void {
    const declareAll = (client: string | undefined, list: Role[], at: Where) => {
      list.forEach(({ name, composites }, index) => {
        const id = this.#id(client, name, within(at, index, "name"));
        if (id === undefined) return;
        this.#declared.add(id);
        if (!composites) return;
        const inside = within(at, index, "composites");
        this.#include(id, this.#ids(undefined, composites.realm, within(inside, "realm")));
        for (const key of CLIENT_KEYS) this.#include(id, this.#ofClients(composites[key], within(inside, key)));
      });
    };
    if (!roles) return;
    declareAll(undefined, roles.realm, within(where, "roles", "realm"));
    for (const key of CLIENT_KEYS) {
      for (const [client, list] of roles[key]) declareAll(client, list, within(where, "roles", key, client));
    }
  }

  /** The one role that Keycloak gives to each new user. The lists of an old export become it, as in an upgrade. */
  declareDefault(part: RealmPart): string | undefined {
    const { realm, defaultRole, defaultRoles, where } = part;
    const juniors = [
      ...this.#ids(undefined, defaultRoles, within(where, "defaultRoles")),
      ...(["clients", "applications"] as const).flatMap((key) =>
        part[key].flatMap((client, index) =>
          this.#ids(
            client.clientId ?? client.name ?? "",
            client.defaultRoles,
            within(where, key, index, "defaultRoles"),
          ),
        ),
      ),
    ];
    if (!defaultRole && juniors.length === 0) return undefined;
    const name = defaultRole?.name ?? `default-roles-${(realm ?? "realm").toLowerCase()}`;
    // A role of the realm's own may have that name, and its holders must not gain by it.
    let free = name;
    for (let suffix = 1; !defaultRole && this.#declared.has(free); suffix += 1) free = `${name}-${suffix}`;
    const id = this.#id(undefined, free, within(where, defaultRole ? "defaultRole" : "defaultRoles"));
    if (id === undefined) return undefined;
    this.#declared.add(id);
    this.#include(id, juniors);
    return id;
  }

  /** The roles of a user or a group. */
  mapped({ realmRoles, clientRoles, applicationRoles }: Mappings, where: Where): string[] {
    return [
      ...this.#ids(undefined, realmRoles, within(where, "realmRoles")),
      ...this.#ofClients(clientRoles, within(where, "clientRoles")),
      ...this.#ofClients(applicationRoles, within(where, "applicationRoles")),
    ];
  }

  finish(): void {
    const { draft, problems, ids, spend } = this.into;
    // Nothing may be inherited through an id that stands for two roles.
    for (const id of ids.colliding.role) {
      this.#composites.delete(id);
      ids.colliding.permission.add(id);
    }
    const { juniors, flattened } = withoutCycles(this.#composites, spend);
    for (const [id, where] of this.#places) {
      draft.roles.declare(id);
      for (const junior of juniors.get(id) ?? []) draft.inherit(id, junior);
      for (const given of flattened.get(id) ?? [id]) {
        spend(ENTRY_STEPS);
        if (this.#permitted.has(given)) draft.permit("role", id, given);
      }
      if (flattened.has(id)) {
        problems.add(
          "note",
          where(),
          `The role ${quoted(id)} is in a cycle of composites, so it lists their permissions itself.`,
        );
      }
      if (!this.#declared.has(id)) {
        problems.add(
          "note",
          where(),
          `The files do not declare the role ${quoted(id)}, so it is taken to have no composites.`,
        );
      }
    }
  }

  #include(id: string, juniors: string[]): void {
    for (const junior of juniors) this.#composites.declare(id).add(junior);
  }

  #ofClients(lists: Map<string, string[]>, where: Where): string[] {
    return [...lists].flatMap(([client, names]) => this.#ids(client, names, within(where, client)));
  }

  #ids(client: string | undefined, names: string[], where: Where): string[] {
    return names.flatMap((name, index) => this.#id(client, name, within(where, index)) ?? []);
  }

  #id(client: string | undefined, name: string, where: Where): string | undefined {
    const { ids } = this.into;
    const id = ids.id("role", client === undefined ? name : `${client}/${name}`, where, JSON.stringify([client, name]));
    if (id === undefined || this.#places.has(id)) return id;
    this.#places.set(id, where);
    if (ids.id("permission", id, where) !== undefined) this.#permitted.add(id);
    return id;
  }
}
