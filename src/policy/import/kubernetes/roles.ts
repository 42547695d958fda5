import { oneOf } from "../conditions.js";
import { withoutCycles } from "../cycles.js";
import { Entries } from "../draft.js";
import { ENTRY_STEPS, type Gathering } from "../gathering.js";
import { quoted } from "../problems.js";
import { type Where, within } from "../structured.js";
import type { Role, Selector } from "./objects.js";
import { Permissions } from "./permissions.js";

/** No name has a slash, so a Role's id is never a ClusterRole's. */
export const roleName = (namespace: string | undefined, name: string): string =>
  namespace === undefined ? name : `${namespace}/${name}`;

/** What one rule gives. With `names`, only on the objects that have one of them. */
interface Allowance {
  permissions: string[];
  names: string[];
  where: Where;
}

export function addRoles(all: Role[], into: Gathering): void {
  const { draft, ids, problems, spend } = into;
  const roles = new Map<string, Role>();
  for (const role of all) {
    const id = ids.id("role", roleName(role.namespace, role.metadata.name), within(role.where, "metadata", "name"));
    if (id !== undefined) roles.set(id, role);
  }
  for (const id of ids.colliding.role) roles.delete(id);

  const permissions = new Permissions(all, into);
  const allowances = new Map([...roles].map(([id, role]) => [id, allowancesOf(role, permissions, into)]));
  const { juniors, flattened } = withoutCycles(aggregation(roles, spend), spend);
  for (const [id, role] of roles) {
    draft.roles.declare(id);
    for (const junior of juniors.get(id) ?? []) draft.inherit(id, junior);
    allow(
      id,
      [...(flattened.get(id) ?? [id])].flatMap((each) => allowances.get(each) ?? []),
      into,
    );
    if (flattened.has(id)) {
      problems.add(
        "note",
        role.where("aggregationRule"),
        `${quoted(id)} is in a cycle of aggregation, so it lists those roles' permissions itself.`,
      );
    }
  }
}

const aggregates = (role: Role) => role.namespace === undefined && Boolean(role.aggregationRule);

function allowancesOf(role: Role, permissions: Permissions, { problems }: Gathering): Allowance[] {
  // In a manifest such rules are about to be overwritten. Read from a cluster, they are what was written over them.
  if (aggregates(role) && role.rules.length > 0 && !role.metadata.resourceVersion) {
    problems.add(
      "note",
      role.where("rules"),
      "These rules are left out: a cluster replaces them by the aggregated ones.",
    );
    return [];
  }
  return role.rules.flatMap((rule, index) => {
    const where = within(role.where, "rules", index);
    const { onResources, onUrls } = permissions.of(rule, where);
    return [
      { permissions: onResources, names: rule.resourceNames, where },
      { permissions: role.namespace === undefined ? onUrls : [], names: [], where },
    ];
  });
}

function allow(role: string, allowances: Allowance[], { draft, problems, spend }: Gathering): void {
  const limited = new Entries<Allowance[]>(() => []);
  for (const allowance of allowances) {
    spend(allowance.permissions.length * (ENTRY_STEPS + allowance.names.length));
    for (const permission of allowance.permissions) {
      if (allowance.names.length === 0) draft.permit("role", role, permission);
      else limited.declare(permission).push(allowance);
    }
  }
  for (const [permission, rules] of limited) {
    if (draft.roles.declare(role).permissions.has(permission)) continue;
    const condition = oneOf("resource.attrs.name", new Set(rules.flatMap(({ names }) => names)));
    if (condition !== undefined) draft.permitWhen(role, permission, condition);
    else {
      const message = `${quoted(permission)} cannot be carried over: its resourceNames are too many for one condition.`;
      for (const { where } of rules) problems.add("loss", where("resourceNames"), message);
    }
  }
}

/** From each ClusterRole to those that it selects. */
function aggregation(roles: Map<string, Role>, spend: Gathering["spend"]): Map<string, Set<string>> {
  const clusterRoles = [...roles].filter(([, role]) => role.namespace === undefined);
  const edges = new Entries(() => new Set<string>());
  for (const [id, { aggregationRule }] of clusterRoles) {
    for (const selector of aggregationRule?.clusterRoleSelectors ?? []) {
      spend(clusterRoles.length * ENTRY_STEPS);
      for (const [other, { metadata }] of clusterRoles)
        if (selects(selector, metadata.labels)) edges.declare(id).add(other);
    }
  }
  return edges;
}

function selects({ matchLabels, matchExpressions }: Selector, labels: Role["metadata"]["labels"]): boolean {
  const isAmong = (key: string, values: string[]) => labels.has(key) && values.includes(labels.get(key) ?? "");
  return (
    [...matchLabels].every(([key, value]) => isAmong(key, [value])) &&
    matchExpressions.every(({ key, operator, values }) =>
      operator === "In" || operator === "NotIn"
        ? isAmong(key, values) === (operator === "In")
        : labels.has(key) === (operator === "Exists"),
    )
  );
}
