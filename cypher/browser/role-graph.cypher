// The role graph
// Each role points to its juniors. For more roles than fit on a screen, use role-neighbourhood.cypher.
// :param {tenant: 'default'}
MATCH (role:Role {tenant: $tenant})
USING INDEX role:Role(tenant, id)
WHERE role.id IS NOT NULL AND role.removed IS NULL
WITH role LIMIT 300
OPTIONAL MATCH edge = (role)-[:SENIOR_TO]->()
RETURN role, edge
