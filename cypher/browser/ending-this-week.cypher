// What ends this week
// The grants that run out within seven days, soonest first: who lent each, who holds it, and what it gives.
// :param {tenant: 'default'}
MATCH (grant:Grant {tenant: $tenant})
USING INDEX grant:Grant(tenant, state)
WHERE grant.state IN ['ACTIVE', 'PENDING'] AND grant.expiresAt <= datetime() + duration('P7D')
WITH grant ORDER BY grant.expiresAt, grant.id LIMIT 75
MATCH holder = ()-[:HOLDS]->(grant)
OPTIONAL MATCH lender = ()-[:MADE]->(grant)
RETURN grant.expiresAt AS ends, holder, lender,
  COLLECT { MATCH path = (grant)-[:GIVES]->() RETURN path LIMIT 10 } AS gives
ORDER BY ends
