import { longerThan, MODEL_LIMITS } from "../../../model/index.js";
import { Gathering, type Imported } from "../gathering.js";
import { quoted } from "../problems.js";
import { type Found, readDocuments, type Where, within } from "../structured.js";
import type { SourceFile } from "../text.js";
import { type Group, partsOfRealm, type RealmPart, type User } from "./realm.js";
import { Roles } from "./roles.js";

export interface KeycloakOptions {
  encoding?: string;
  realm?: string;
}

interface Realm {
  into: Gathering;
  roles: Roles;
  /** From each path to its id, if it can have one. */
  groups: Map<string, string | undefined>;
  usernames: Set<string>;
  enabled: boolean;
}

/** Makes a policy of a realm's export and its users files, in any order. */
export async function importKeycloak(files: SourceFile[], options: KeycloakOptions = {}): Promise<Imported> {
  const into = new Gathering(files, { exact: true });
  const documents: Found[][] = [];
  for (const file of files) documents.push(await readDocuments(file, options.encoding, into.problems));
  const parts = partsOfRealm(documents.flat(), options.realm, into.problems);

  return into.translate(() => {
    into.draft.complete = ["roles", "users", "groups"];
    const roles = new Roles(into);
    const enabled = parts.every((part) => part.enabled !== "false");
    const realm: Realm = { into, roles, groups: new Map(), usernames: new Set(), enabled };
    for (const part of parts) roles.declare(part);
    for (const part of parts) {
      addGroups(realm, part.groups, { path: "" }, within(part.where, "groups"));
      tellOfRealm(part, roles.declareDefault(part), into);
    }
    for (const { users, where } of parts) {
      for (const [index, user] of users.entries()) addUser(realm, user, within(where, "users", index));
    }
    roles.finish();
    if (parts[0] && realm.usernames.size === 0) {
      const message =
        "There are no users. The admin console exports none: use kc.sh export, and give its users files too.";
      into.problems.add("note", parts[0].where(), message);
    }
  });
}

/** The members of a subgroup have the roles of the groups above it, so it is a member of its parent. */
function addGroups(realm: Realm, groups: Group[], parent: { path: string; id?: string }, list: Where): void {
  const { draft, ids, problems } = realm.into;
  for (const [index, group] of groups.entries()) {
    const where = within(list, index);
    const path = `${parent.path}/${group.name}`;
    if (realm.groups.has(path)) problems.add("error", where("name"), `Two groups have the path ${quoted(path)}.`);
    const id = ids.id("group", path, within(where, "name"));
    realm.groups.set(path, id);
    if (id !== undefined) {
      draft.groups.declare(id);
      if (parent.id !== undefined) draft.groups.declare(parent.id).groups.add(id);
      for (const role of realm.roles.mapped(group, where)) draft.assign({ holder: { kind: "group", id }, role });
    }
    addGroups(realm, group.subGroups, { path, id }, within(where, "subGroups"));
  }
}

function addUser(realm: Realm, user: User, where: Where): void {
  const { draft, ids, problems } = realm.into;
  const { username } = user;
  if (realm.usernames.has(username))
    problems.add("error", where("username"), `The user ${quoted(username)} is given twice.`);
  realm.usernames.add(username);
  const id = ids.id("user", username, within(where, "username"));
  if (id === undefined) return;

  const entry = draft.users.declare(id);
  const name = `${user.firstName ?? ""} ${user.lastName ?? ""}`.replace(/[\s\p{Cc}\p{Surrogate}]+/gu, " ").trim();
  if (name !== "" && !longerThan(name, MODEL_LIMITS.idLength)) entry.name = name;
  if (user.enabled !== "true" || !realm.enabled) entry.disabled = true;
  if (!user.enabled)
    problems.add("note", where("username"), `${quoted(id)} has no "enabled", so is disabled, as in Keycloak.`);

  for (const role of realm.roles.mapped(user, where)) draft.assign({ holder: { kind: "user", id }, role });
  for (const [index, written] of user.groups.entries()) {
    const path = pathAmong(realm.groups, written);
    const group = realm.groups.get(path);
    if (group !== undefined) draft.join(group, id);
    else if (!realm.groups.has(path)) {
      problems.add(
        "error",
        where("groups", index),
        `There is no group ${quoted(path)}. Is the realm's own file among the files?`,
      );
    }
  }
}

/** The first slash may be left out, and one in a group's name may be written `~/`. */
function pathAmong(groups: Realm["groups"], written: string): string {
  const path = written.startsWith("/") ? written : `/${written}`;
  return groups.has(path) ? path : path.replaceAll("~/", "/").replace(/(?<=.)\/$/, "");
}

function tellOfRealm(part: RealmPart, defaultRole: string | undefined, { problems }: Gathering): void {
  const { where } = part;
  if (part.enabled === "false") problems.add("note", where("enabled"), "The realm is disabled, so every user is.");
  if (defaultRole !== undefined) {
    const message = `Keycloak gives default roles as it makes a user, so users have those that they list. Assign ${quoted(defaultRole)} to new ones.`;
    problems.add("note", where(part.defaultRole ? "defaultRole" : "defaultRoles"), message);
  }
  if (part.defaultGroups.length > 0) {
    const message =
      "Keycloak fills default groups as it makes a user, so users are in those that they list. Add new ones.";
    problems.add("note", where("defaultGroups"), message);
  }
  for (const index of part.federatedUsers.keys()) {
    const message = "A federated user cannot be carried over: the export has no username for them.";
    problems.add("loss", where("federatedUsers", index), message);
  }
  for (const [index, { authorizationSettings }] of part.clients.entries()) {
    if (!authorizationSettings) continue;
    const message = "A client's Authorization Services are not read; the policy says who has which role.";
    problems.add("note", where("clients", index, "authorizationSettings"), message);
  }
}
