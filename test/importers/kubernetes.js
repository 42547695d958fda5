// Answers as the RBAC authorizer of Kubernetes does, sharing no code with the importer.
import assert from "node:assert/strict";

function isSelected({ matchLabels = {}, matchExpressions = [] }, labels = {}) {
  const holds = ({ key, operator, values }) =>
    ({
      In: values?.includes(labels[key]),
      NotIn: !values?.includes(labels[key]),
      Exists: key in labels,
      DoesNotExist: !(key in labels),
    })[operator];
  return Object.entries(matchLabels).every(([key, value]) => labels[key] === value) && matchExpressions.every(holds);
}

function rulesOf(objects, { roleRef, metadata }) {
  const isNamed = (role) => role.kind === roleRef.kind && role.metadata.name === roleRef.name;
  const found = new Set(
    objects.filter(
      (role) => isNamed(role) && (role.kind === "ClusterRole" || role.metadata.namespace === metadata.namespace),
    ),
  );
  for (const { aggregationRule } of found) {
    for (const selector of aggregationRule?.clusterRoleSelectors ?? []) {
      for (const other of objects)
        if (other.kind === "ClusterRole" && isSelected(selector, other.metadata.labels)) found.add(other);
    }
  }
  return [...found].flatMap((role) => (role.aggregationRule ? [] : (role.rules ?? [])));
}

function ruleAllows(rule, { verb, url, group, resource, name }) {
  const has = (list = [], value) => list.includes("*") || list.includes(value);
  if (!has(rule.verbs, verb)) return false;
  if (url)
    return (rule.nonResourceURLs ?? []).some(
      (each) => each === url || (each.endsWith("*") && url.startsWith(each.slice(0, -1))),
    );
  const [, subresource] = resource.split("/");
  return (
    has(rule.apiGroups, group) &&
    (has(rule.resources, resource) || (subresource !== undefined && has(rule.resources, `*/${subresource}`))) &&
    (!rule.resourceNames?.length || rule.resourceNames.includes(name))
  );
}

const userOf = ({ kind, name, namespace }, binding) =>
  ({
    User: name,
    Group: `member of ${name}`,
    ServiceAccount: `system:serviceaccount:${namespace ?? binding.metadata.namespace}:${name}`,
  })[kind];

/** A binding of each ClusterRole to a user of its own, so that those which nobody has are tried too. */
export function probesOf(objects) {
  return objects
    .filter(({ kind }) => kind === "ClusterRole")
    .map(({ metadata: { name } }, index) => ({
      kind: index % 3 === 2 ? "RoleBinding" : "ClusterRoleBinding",
      metadata: { name: `probe-${name}`, ...(index % 3 === 2 && { namespace: "probes" }) },
      roleRef: { kind: "ClusterRole", name },
      subjects: [{ kind: "User", name: `has ${name}` }],
    }));
}

/** Gives each group of an imported policy the one member that the comparison asks about. */
export function withMembers(policy) {
  for (const [name, group] of Object.entries(policy.groups ?? {})) {
    group.users = [`member of ${name}`];
    policy.users = { ...policy.users, [`member of ${name}`]: {} };
  }
  return policy;
}

/** Every resource and URL that a rule names, with every verb, in every namespace and under every name. */
function* requestsIn(objects) {
  const rules = objects.flatMap((object) => object.rules ?? []);
  const named = (list = []) => [...new Set(list)].filter((each) => !each.includes("*"));
  const all = (key) => named(rules.flatMap((rule) => rule[key] ?? []));
  const pairs = named(
    rules.flatMap((rule) =>
      named(rule.apiGroups).flatMap((group) => named(rule.resources).map((resource) => `${group} ${resource}`)),
    ),
  );
  const namespaces = [undefined, "elsewhere", ...named(objects.flatMap(({ metadata }) => metadata.namespace ?? []))];
  for (const verb of all("verbs")) {
    for (const url of all("nonResourceURLs")) yield { permission: `${url}:${verb}`, verb, url };
    for (const [group, resource] of pairs.map((pair) => pair.split(" "))) {
      const names = named(
        rules.flatMap((rule) =>
          rule.resources?.some((each) => each === resource || each.includes("*")) ? (rule.resourceNames ?? []) : [],
        ),
      );
      for (const namespace of namespaces) {
        for (const name of [undefined, "another", ...names])
          yield { permission: `${group || "core"}/${resource}:${verb}`, verb, group, resource, namespace, name };
      }
    }
  }
}

export function compareWithKubernetes(objects, locum) {
  const held = new Map();
  for (const binding of objects.filter(({ kind }) => kind.endsWith("Binding"))) {
    for (const user of (binding.subjects ?? []).map((subject) => userOf(subject, binding))) {
      held.set(user, [
        ...(held.get(user) ?? []),
        { only: binding.metadata.namespace, rules: rulesOf(objects, binding) },
      ]);
    }
  }
  const tally = { asked: 0, allowed: 0 };
  for (const request of requestsIn(objects)) {
    const { permission, namespace, name } = request;
    for (const [user, bindings] of held) {
      const theirs = bindings.some(
        ({ only, rules }) => (only ?? namespace) === namespace && rules.some((rule) => ruleAllows(rule, request)),
      );
      const ours = locum.can(user, permission, { resource: { id: namespace, attrs: name ? { name } : {} } });
      if (ours !== theirs) assert.fail(`${user}, ${JSON.stringify(request)}: Locum says ${ours}`);
      tally.asked += 1;
      tally.allowed += Number(ours);
    }
  }
  return tally;
}

export function randomManifests({ below, chance, pick, upTo }) {
  const some = (...items) => upTo(2, () => pick(items));
  const rule = (isCluster) =>
    isCluster && chance(0.2)
      ? { nonResourceURLs: some("/healthz", "/api/v1", "/api/*", "*"), verbs: some("get", "*") }
      : {
          apiGroups: some("", "apps", "*"),
          resources: some("pods", "pods/scale", "jobs", "*/scale", "*"),
          verbs: some("get", "list", "*"),
          ...(chance(0.3) && { resourceNames: some("a", 'b"\\') }),
        };
  const selector = () =>
    chance(0.5)
      ? { matchLabels: { tier: pick(["a", "b"]) } }
      : {
          matchExpressions: [
            pick([
              { key: "tier", operator: pick(["In", "NotIn"]), values: ["a"] },
              { key: "tier", operator: pick(["Exists", "DoesNotExist"]) },
            ]),
          ],
        };
  const subject = (isCluster) =>
    pick([
      { kind: "User", name: `u${below(2)}` },
      { kind: "Group", name: "u0" },
      { kind: "ServiceAccount", name: "bot", ...((isCluster || chance(0.5)) && { namespace: "dev" }) },
    ]);
  const binding = (index) => {
    const isCluster = chance(0.4);
    return {
      kind: isCluster ? "ClusterRoleBinding" : "RoleBinding",
      metadata: { name: `b${index}`, ...(!isCluster && { namespace: pick(["dev", "prod"]) }) },
      roleRef: { kind: isCluster || chance(0.5) ? "ClusterRole" : "Role", name: `r${below(2)}` },
      subjects: upTo(2, () => subject(isCluster)),
    };
  };
  return [
    ...upTo(5, (index) => ({
      kind: "ClusterRole",
      metadata: { name: `r${index}`, labels: chance(0.7) ? { tier: pick(["a", "b"]) } : {} },
      rules: upTo(3, () => rule(true)),
      ...(chance(0.4) && { aggregationRule: { clusterRoleSelectors: upTo(2, selector) } }),
    })),
    ...upTo(2, (index) => ({
      kind: "Role",
      metadata: { name: `r${index}`, namespace: pick(["dev", "prod"]) },
      rules: upTo(3, () => rule(false)),
    })),
    ...upTo(5, binding),
  ];
}
