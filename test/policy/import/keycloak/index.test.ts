import { expect, it } from "vitest";
import { importKeycloak } from "../../../../src/policy/import/index.js";
import { REALM } from "../../../importers/samples.js";
import { importWith } from "../../../support/imports.js";

const imported = (realm: object, options = {}) => importWith(importKeycloak, { realm }, options);

it("makes roles, groups and users of a realm", async () => {
  const { policy } = await imported(REALM);
  expect(policy.roles).toEqual({
    "billing/approve": { permissions: ["billing/approve"] },
    clerk: { permissions: ["clerk"] },
    "default-roles-acme": { juniors: ["clerk"], permissions: ["default-roles-acme"] },
    manager: { juniors: ["billing/approve", "clerk"], permissions: ["manager"] },
  });
  expect(policy.users).toEqual({ "007": { disabled: true, roles: [] }, ana: { name: "Ana Ruíz", roles: ["manager"] } });
  expect(policy.groups).toEqual({
    "/finance": { users: [], groups: ["/finance/berlin"], roles: ["clerk"] },
    "/finance/berlin": { users: ["007"], groups: [], roles: ["billing/approve"] },
  });
});

it("reads users files, before or after their realm", async () => {
  const { users, ...realm } = REALM;
  expect((await importWith(importKeycloak, { users: { realm: "acme", users }, realm })).policy).toEqual(
    (await imported(REALM)).policy,
  );
});

it("takes one of several realms only when it is chosen", async () => {
  const realms = [{ realm: "master", users: [{ username: "root", enabled: true }] }, REALM];
  expect((await imported(realms)).errors).toEqual([expect.stringContaining("--realm")]);
  expect((await imported(realms, { realm: "acme" })).policy).toEqual((await imported(REALM)).policy);
});

it("disables whoever could not sign in", async () => {
  expect((await imported({ ...REALM, enabled: false })).policy.users.ana.disabled).toBe(true);
  expect((await imported({ realm: "acme", users: [{ username: "ana" }] })).policy.users.ana.disabled).toBe(true);
});

it("gives old default roles to no role of the realm's own", async () => {
  const realm = ["clerk", "default-roles-acme", "default-roles-acme-1"].map((name) => ({ name }));
  const { roles } = (await imported({ realm: "acme", roles: { realm }, defaultRoles: ["clerk"] })).policy;
  expect(Object.keys(roles).filter((id) => roles[id].juniors)).toEqual(["default-roles-acme-2"]);
});

it("leaves out a realm role and a client role that would share an id, and a built-in permission", async () => {
  const roles = { realm: [{ name: "app/admin" }, { name: "locum:admin" }], client: { app: [{ name: "admin" }] } };
  const { policy, losses } = await imported({
    realm: "acme",
    roles,
    users: [{ username: "ana", realmRoles: ["app/admin", "locum:admin"] }],
  });
  expect(losses).toEqual([expect.stringContaining("built-in"), expect.stringContaining("collides")]);
  expect(policy).toEqual({
    locum: 1,
    roles: { "locum:admin": {} },
    users: { ana: { disabled: true, roles: ["locum:admin"] } },
  });
});

it.each([
  [{ name: "locum" }, /^realm:1:1: This is not a realm/],
  [{ realm: "acme", users: [{ username: "ana", groups: ["/gone"] }] }, /^realm:7:5: There is no group "\/gone"/],
  [{ realm: "acme", users: [{ username: "ana", realmRoles: "admin" }] }, /^realm:6:18: "realmRoles" must be a list/],
  [{ realm: "acme", users: [{ username: "ana" }, { username: "ana" }] }, /given twice/],
])("refuses %j", async (realm, error) => {
  expect(await imported(realm)).toMatchObject({ policy: undefined, errors: [expect.stringMatching(error)] });
});
