import { isObject, LocumError } from "../../engine/index.js";
import { Ability, Permission, Role } from "../catalogue/roles.js";
import { Group, User } from "../catalogue/users.js";
import type { CanArgs } from "../decisions/inputs.js";
import { readGrant } from "../grants/grants.js";
import type { View } from "../request/view.js";
import type { Names } from "./names.js";

/** A user as other subgraphs know them. It is there even if Locum has no such user, who then may do nothing. */
export class SharedUser {
  constructor(
    readonly id: string,
    private readonly view: View,
  ) {}

  can(question: CanArgs): boolean {
    return new User(this.id.normalize("NFC"), this.view).can(question);
  }

  locum(): User | null {
    return user(this.id, this.view);
  }
}

type Finder = (id: string, view: View) => object | null | Promise<object | null>;

const inCatalogue =
  <Thing>(kind: "user" | "group" | "role" | "ability" | "permission", Type: new (id: string, view: View) => Thing) =>
  (id: string, view: View): Thing | null => {
    const found = view.snapshot[kind](id);
    return found ? new Type(found.id, view) : null;
  };

const user = inCatalogue("user", User);

const FINDERS: Record<string, Finder> = {
  User: user,
  Group: inCatalogue("group", Group),
  Role: inCatalogue("role", Role),
  Ability: inCatalogue("ability", Ability),
  Permission: inCatalogue("permission", Permission),
  Grant: readGrant,
  Assignment: (id, view) => readGrant(id, view, "assignment"),
  Delegation: (id, view) => readGrant(id, view, "delegation"),
};

/** Resolves `_entities`. An error takes the place of its own entity, and of no other. */
export function entityReader(names: Names, userType?: string) {
  const finders = new Map(Object.entries(FINDERS).map(([type, find]) => [names.type(type), find]));
  if (userType !== undefined) finders.set(userType, (id, view) => new SharedUser(id, view));
  const types = [...finders.keys()].join(", ");

  async function read(representation: unknown, view: View): Promise<object | null> {
    const { __typename: type, id } = isObject(representation) ? representation : { __typename: null, id: null };
    const find = typeof type === "string" ? finders.get(type) : undefined;
    if (!find) throw new LocumError("INVALID", `A representation needs a \`__typename\`, one of ${types}.`);
    if (typeof id === "string") return find(id, view);
    if (typeof id === "number" && Number.isSafeInteger(id)) return find(String(id), view);
    throw new LocumError("INVALID", "A representation needs an `id`, as a string.");
  }

  // All are handed on together, so that the fields below them fall into one batch however long each took to find.
  return (representations: readonly unknown[], view: View): Promise<unknown[]> =>
    Promise.all(representations.map((each) => read(each, view).catch((error: unknown) => error)));
}
