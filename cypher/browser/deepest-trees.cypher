// The deepest trees
// The five longest live chains, each from its assignment to its last deputy.
// :param {tenant: 'default'}
MATCH (last:Grant {tenant: $tenant})
USING INDEX last:Grant(tenant, state)
WHERE last.state IN ['ACTIVE', 'PENDING'] AND last.depth > 0 AND NOT EXISTS { (last)-[:DELEGATES]->() }
WITH last ORDER BY last.depth DESC, last.id LIMIT 5
MATCH chain = (last)<-[:DELEGATES*]-(:Assignment)
MATCH holder = ()-[:HOLDS]->(last)
RETURN chain, holder, last.depth AS depth
ORDER BY depth DESC
