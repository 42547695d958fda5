// Small sound sources of each kind, which the tests read and the fuzzer damages.

export const casbinModel = ({
  fields = "sub, obj, act",
  rule = fields,
  links = "g = _, _",
  effect = "some(where (p.eft == allow))",
  matcher = "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act",
} = {}) => `[request_definition]
r = ${fields}
[policy_definition]
p = ${rule}
[role_definition]
${links}
[policy_effect]
e = ${effect}
[matchers]
m = ${matcher}
`;

export const DENY = "some(where (p.eft == allow)) && !some(where (p.eft == deny))";

export const REALM = {
  realm: "acme",
  enabled: true,
  defaultRoles: ["clerk"],
  roles: {
    realm: [{ name: "clerk" }, { name: "manager", composites: { realm: ["clerk"], client: { billing: ["approve"] } } }],
    client: { billing: [{ name: "approve" }] },
  },
  groups: [
    { name: "finance", realmRoles: ["clerk"], subGroups: [{ name: "berlin", clientRoles: { billing: ["approve"] } }] },
  ],
  users: [
    { username: "ana", firstName: "Ana", lastName: "Ruíz", enabled: true, realmRoles: ["manager"] },
    { username: "007", enabled: false, groups: ["/finance/berlin"] },
  ],
};

export const MANIFESTS = `apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata: { name: view }
aggregationRule:
  clusterRoleSelectors:
    - matchLabels: { to-view: "true" }
---
kind: List
items:
  - kind: ClusterRole
    metadata: { name: pods, labels: { to-view: true } }
    rules:
      - { apiGroups: [""], resources: [pods, pods/log], verbs: &read [get] }
      - { nonResourceURLs: [/healthz], verbs: *read }
  - kind: Role
    metadata: { name: deployer, namespace: dev }
    rules:
      - { apiGroups: [apps], resources: [deployments], resourceNames: [web], verbs: ["*"] }
---
kind: RoleBinding
metadata: { name: deployers, namespace: dev }
roleRef: { kind: Role, name: deployer }
subjects:
  - { kind: ServiceAccount, name: 007 }
---
kind: ClusterRoleBinding
metadata: { name: viewers }
roleRef: { kind: ClusterRole, name: view }
subjects:
  - { kind: Group, name: "system:serviceaccounts:dev" }
`;

const POLICY = `locum: 1
permissions:
  invoice:read: {}
  invoice:edit: { implies: [invoice:read] }
roles:
  clerk: &clerk
    permissions: ["invoice:*"]
  manager:
    <<: *clerk
    juniors: [clerk]
    conditional: { invoice:edit: resource.attrs.owner == principal.id }
users:
  ana: { name: Ana Ruíz, attrs: { grade: 7 }, roles: [manager] }
  ben: {}
assignments:
  ben-berlin: { to: { user: ben }, role: clerk, scope: eu/berlin, validity: { until: 2031-01-01T00:00:00Z } }
delegationRules:
  cover: { from: manager, maxDepth: 2, maxDuration: P30D }
`;

export const SAMPLES = {
  csv: {
    "people.csv": 'user,grade,Start date,name\nana,7,2031-03-04,"Ruíz, Ana"\n007,5.5,25/04/2031,Ben\n',
    "holders.csv": "user;role;scope;from;until\nana;manager;eu/berlin;2030-01-01;4 March 2031\n007;clerk;;;\n",
    "roles.csv": "role,permission\nclerk,invoice:read\nmanager,invoice:approve\n",
    "ranks.csv": "senior\tjunior\nmanager\tclerk\n",
  },
  casbin: {
    "model.conf": casbinModel({
      fields: "sub, dom, obj, act",
      rule: "sub, dom, obj, act, eft",
      links: "g = _, _, _",
      effect: DENY,
      matcher: "g(r.sub, p.sub, r.dom) && r.dom == p.dom && \\\n  keyMatch2(r.obj, p.obj) && regexMatch(r.act, p.act)",
    }),
    "policy.csv": `p, clerk, eu, /invoices, GET, allow
p, manager, eu, /invoices/17, (GET)|(PUT), allow
p, "zoë", eu, /invoices/17, PUT, deny
p, 007, us, /invoices, GET, allow
g, manager, clerk, eu
g, zoë, manager, eu
`,
  },
  keycloak: { "realm.json": JSON.stringify(REALM, null, 2) },
  kubernetes: { "rbac.yaml": MANIFESTS },
  policy: { "policy.yaml": POLICY },
  scenario: {
    "scenario.yaml": `name: Cover
start: 2030-01-07T09:00:00Z
policy:
${POLICY.replace(/^(?=.)/gm, "  ")}steps:
  - as: ana
    delegate: { id: d1, to: [{ user: ben }], roles: [manager], validity: { for: P14D } }
    expect: { created: [{ id: d1, depth: 1 }] }
  - allow: { ben: [invoice:read] }
    resource: { id: eu/paris }
  - query: '{ grant(id: "d1") { path { id } } }'
  - clock: 2030-01-21T09:00:00Z
  - check: { user: ben, permission: invoice:read }
    expect: { allowed: false }
`,
  },
};
