// The widest trees
// The five grants from which the most is lent directly, each with up to 40 of those loans.
// :param {tenant: 'default'}
MATCH (source:Grant {tenant: $tenant, state: 'ACTIVE'})
USING INDEX source:Grant(tenant, state)
WITH source, COUNT { (source)-[:DELEGATES]->() } AS width
WHERE width > 0
WITH source, width ORDER BY width DESC, source.id LIMIT 5
MATCH holder = ()-[:HOLDS]->(source)
RETURN holder, width, COLLECT { MATCH path = (source)-[:DELEGATES]->() RETURN path LIMIT 40 } AS loans
ORDER BY width DESC
