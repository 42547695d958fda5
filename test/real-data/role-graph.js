import assert from "node:assert/strict";

async function everyNode(server, field, selection) {
  const nodes = [];
  for (let pageInfo = { hasNextPage: true, endCursor: null }; pageInfo.hasNextPage;) {
    const query = `query($after: String) {
      page: ${field}(first: 1000, after: $after) { nodes { ${selection} } pageInfo { hasNextPage endCursor } }
    }`;
    const { page } = await server.ask(query, { after: pageInfo.endCursor });
    nodes.push(...page.nodes);
    pageInfo = page.pageInfo;
  }
  return nodes;
}

/** Holds the graph and findings of roles that declare no juniors to a comparison of every pair of them. */
export async function checkRoleGraph(server, permissionsByRole) {
  const roles = [...permissionsByRole.keys()].sort();
  const sets = new Map(roles.map((role) => [role, new Set(permissionsByRole.get(role))]));
  const has = (outer, inner) => permissionsByRole.get(inner).every((id) => sets.get(outer).has(id));
  const within = new Map(roles.map((outer) => [outer, new Set(roles.filter((inner) => has(outer, inner)))]));
  const isAbove = (senior, junior) => within.get(senior).has(junior) && !within.get(junior).has(senior);
  const juniors = new Map(
    roles.map((role) => {
      const below = [...within.get(role)].filter((junior) => isAbove(role, junior));
      return [role, below.filter((junior) => !below.some((between) => isAbove(between, junior)))];
    }),
  );

  assert.deepEqual(
    await everyNode(server, "roleGraph", "role { id } effectiveCount juniorCount seniorCount"),
    roles.map((id) => ({
      role: { id },
      effectiveCount: sets.get(id).size,
      juniorCount: juniors.get(id).length,
      seniorCount: roles.filter((senior) => juniors.get(senior).includes(id)).length,
    })),
  );
  const equals = roles.map((role) => [...within.get(role)].filter((other) => !isAbove(role, other)));
  const findings = await everyNode(server, "findings", "kind roles { id }");
  assert.deepEqual(
    findings.map(({ kind, roles: named }) => [kind, ...named.map(({ id }) => id)]),
    [
      ...equals.filter((same, i) => same.length > 1 && same[0] === roles[i]).map((same) => ["EQUAL_ROLES", ...same]),
      ...[...juniors].filter(([, below]) => below.length > 0).map((edges) => ["MISSING_EDGE", ...edges.flat()]),
    ],
  );
}
