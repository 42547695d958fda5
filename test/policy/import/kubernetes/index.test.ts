import { expect, it } from "vitest";
import { importKubernetes } from "../../../../src/policy/import/index.js";
import { MANIFESTS } from "../../../importers/samples.js";
import { importWith } from "../../../support/imports.js";

const imported = (rbac: string | object, options = {}) => importWith(importKubernetes, { rbac }, options);
const ACCOUNT = "system:serviceaccount:dev:007";
const RULES = [{ apiGroups: [""], resources: ["pods"], verbs: ["get"] }];

it("makes roles of rules, and assignments of bindings", async () => {
  const { policy } = await imported(MANIFESTS);
  expect(policy.roles).toEqual({
    "dev/deployer": { conditional: { "apps/deployments:get": 'resource.attrs.name == "web"' } },
    pods: { permissions: ["/healthz:get", "core/pods/log:get", "core/pods:get"] },
    view: { juniors: ["pods"] },
  });
  expect(policy.groups).toEqual({ "system:serviceaccounts:dev": { roles: ["view"] } });
  expect(Object.values(policy.assignments)).toEqual([{ to: { user: ACCOUNT }, role: "dev/deployer", scope: "dev" }]);
});

it("fills the cluster's own groups when asked to", async () => {
  expect(
    (await imported(MANIFESTS, { implicitGroups: true })).policy.groups["system:serviceaccounts:dev"].users,
  ).toEqual([ACCOUNT]);
});

it("guesses no namespace", async () => {
  const list = { kind: "RoleList", items: [{ metadata: { name: "reader" }, rules: RULES }] };
  expect((await imported(list)).losses).toEqual([expect.stringMatching(/^rbac:5:.*--namespace/)]);
  expect((await imported(list, { namespace: "dev" })).policy.roles).toEqual({
    "dev/reader": { permissions: ["core/pods:get"] },
  });
});

it("keeps an aggregating role's rules only if a cluster wrote them", async () => {
  const role = (metadata) => ({
    kind: "ClusterRole",
    metadata,
    aggregationRule: { clusterRoleSelectors: [] },
    rules: RULES,
  });
  const { policy } = await imported([role({ name: "written" }), role({ name: "read", resourceVersion: "7" })]);
  expect(policy.roles).toEqual({ written: {}, read: { permissions: ["core/pods:get"] } });
});

it('does not take a group called "core" for the core group', async () => {
  const { policy, losses } = await imported(MANIFESTS.replace('[""]', "[core]"));
  expect(losses).toEqual([expect.stringMatching(/^rbac:13:23: .*collide/)]);
  expect(policy.roles.pods).toEqual({ permissions: ["/healthz:get"] });
});

it("skips other objects, also another API's Role", async () => {
  const others = "apiVersion: iam.example.com/v1\nkind: Role\n---\n---\napiVersion: v1\nkind: Pod\n---\n";
  expect((await imported(others + MANIFESTS)).policy).toEqual((await imported(MANIFESTS)).policy);
});

it.each([
  ["resourceNames", "resourceName", /^rbac:18:.*unknown key "resourceName"/],
  ["name: 007", "name: 007, namspace: prod", /^rbac:24:.*unknown key "namspace"/],
  ["kind: ClusterRole\n", "kind: Clusterrole\n", /^rbac:2:7: The kind "Clusterrole"/],
  ["{ kind: ClusterRole, name: view }", "{ kind: Role, name: view }", /^rbac:28:.*only name a ClusterRole/],
  ["name: pods,", "name: view,", /^rbac:11:.*given twice/],
])("refuses a slip in %j", async (right, wrong, error) => {
  expect(await imported(MANIFESTS.replace(right, wrong))).toMatchObject({
    policy: undefined,
    errors: [expect.stringMatching(error)],
  });
});
