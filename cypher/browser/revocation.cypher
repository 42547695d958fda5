// What a revocation would take
// The delegations that end with this one if it is revoked whole and GLOBAL, who holds them, and what they give. For
// any other kind of revocation, and for what people keep by other grants, ask Locum for a dry run.
// :param {tenant: 'default', id: 'fay-away'}
MATCH (revoked:Grant {tenant: $tenant, id: $id})
WHERE revoked.state <> 'ENDED'
MATCH chain = (revoked)-[:DELEGATES*0..]->(grant)
WITH chain, grant LIMIT 100
RETURN chain,
  COLLECT { MATCH path = (grant)<-[:HOLDS]-()<-[:MEMBER_OF*0..]-() RETURN path LIMIT 10 } AS losers,
  COLLECT { MATCH path = (grant)-[:GIVES]->() RETURN path LIMIT 10 } AS lost
