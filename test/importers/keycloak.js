// Reads a realm as Keycloak does, sharing no code with the importer.
import assert from "node:assert/strict";

const ofClients = (...maps) =>
  maps.flatMap((map) =>
    Object.entries(map ?? {}).flatMap(([client, names]) => names.map((name) => `${client}/${name}`)),
  );
const mapped = (holder) => [...(holder.realmRoles ?? []), ...ofClients(holder.clientRoles, holder.applicationRoles)];

function declaredRoles({ roles = {} }) {
  const clients = Object.entries({ ...roles.client, ...roles.application });
  return new Map([
    ...(roles.realm ?? []).map((role) => [role.name, role]),
    ...clients.flatMap(([client, list]) => list.map((role) => [`${client}/${role.name}`, role])),
  ]);
}

function effectiveRoles(realm, user) {
  const found = new Set(mapped(user));
  for (const path of user.groups ?? []) {
    let groups = realm.groups;
    for (const name of path.split("/").slice(1)) {
      const group = groups.find((each) => each.name === name);
      for (const role of mapped(group)) found.add(role);
      groups = group.subGroups;
    }
  }
  const declared = declaredRoles(realm);
  for (const role of found) {
    const { realm: own = [], client, application } = declared.get(role)?.composites ?? {};
    for (const junior of [...own, ...ofClients(client, application)]) found.add(junior);
  }
  return found;
}

const pathsOf = (groups = [], above = "") =>
  groups.flatMap(({ name, subGroups }) => [`${above}/${name}`, ...pathsOf(subGroups, `${above}/${name}`)]);

/** A users file with someone for each role and each group, so that those which nobody has are tried too. */
export function probesOf(realm) {
  const users = [
    ...[...declaredRoles(realm).keys()].map((id) => {
      const [name, client] = id.split("/").reverse();
      return { username: `has ${id}`, ...(client ? { clientRoles: { [client]: [name] } } : { realmRoles: [name] }) };
    }),
    ...pathsOf(realm.groups).map((path) => ({ username: `in ${path}`, groups: [path] })),
  ];
  return { realm: realm.realm, users: users.map((user) => ({ ...user, enabled: true })) };
}

export function compareWithKeycloak(realm, users, locum) {
  const roles = new Set([...declaredRoles(realm).keys(), ...users.flatMap((user) => [...effectiveRoles(realm, user)])]);
  const tally = { asked: 0, allowed: 0 };
  for (const user of users) {
    const held = effectiveRoles(realm, user);
    for (const role of roles) {
      const ours = locum.can(user.username, role);
      assert.equal(ours, user.enabled === true && held.has(role), `${user.username}, ${role}: Locum says ${ours}`);
      tally.asked += 1;
      tally.allowed += Number(ours);
    }
  }
  return tally;
}

export function randomRealm({ below, chance, pick, upTo }) {
  const some = () => (chance(0.6) ? upTo(2, () => `r${below(4)}`) : []);
  const roles = () =>
    [0, 1, 2, 3].map((index) => ({ name: `r${index}`, composites: { realm: some(), client: { app: some() } } }));
  const mappings = () =>
    chance(0.5) ? { realmRoles: some(), [pick(["clientRoles", "applicationRoles"])]: { app: some() } } : {};
  const tree = (depth) =>
    depth === 0 ? [] : upTo(2, (index) => ({ name: `g${index}`, ...mappings(), subGroups: tree(depth - 1) }));
  const groups = tree(3);
  const users = upTo(4, (index) => ({
    username: `u${index}`,
    enabled: chance(0.8),
    groups: [pick(pathsOf(groups))],
    ...mappings(),
  }));
  return { realm: "acme", roles: { realm: roles(), client: { app: roles() } }, groups, users, defaultRoles: some() };
}
