// One policy, parsed beforehand. Roles are entity data, and each call is given only the two entities that it needs.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { timing } from "./timing.js";

const cedar = createRequire(import.meta.url)("@cedar-policy/cedar-wasm/nodejs");
const POLICY = "permit (principal, action, resource) when { principal.roles.containsAny(resource.roles) };";

export const setUp = timing(({ users, roles, permissions }) => {
  assert.equal(cedar.preparsePolicySet("roles", { staticPolicies: POLICY }).type, "success");
  const entity = (type, id, roles) => [id, { uid: { type, id }, attrs: { roles }, parents: [] }];
  const principals = new Map(Array.from(users, ([user, own]) => entity("User", user, own)));
  const resources = new Map(permissions.map((permission) => entity("Permission", permission, [])));
  for (const [role, own] of roles) for (const permission of own) resources.get(permission).attrs.roles.push(role);
  const action = { type: "Action", id: "use" };

  function can(user, permission) {
    const entities = [principals.get(user), resources.get(permission)];
    const [principal, resource] = [entities[0].uid, entities[1].uid];
    const call = { principal, action, resource, context: {}, preparsedPolicySetId: "roles", entities };
    return cedar.statefulIsAuthorized(call).response.decision === "allow";
  }
  return { can };
});
