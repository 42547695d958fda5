// The group graph
// Groups inside groups, each with up to ten of its own members.
// :param {tenant: 'default'}
MATCH (group:Group {tenant: $tenant})
USING INDEX group:Group(tenant, id)
WHERE group.id IS NOT NULL AND group.removed IS NULL
WITH group LIMIT 100
RETURN group,
  COLLECT { MATCH path = (group)-[:MEMBER_OF]->() RETURN path } AS within,
  COLLECT { MATCH path = (group)<-[:MEMBER_OF]-(:User) RETURN path LIMIT 10 } AS members
