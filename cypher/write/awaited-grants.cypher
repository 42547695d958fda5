// A delegation can be restored before its source. This holds the place, until the source's own record replaces it.
UNWIND $ids AS id
MERGE (grant:Grant {tenant: $tenant, id: id})
ON CREATE SET grant.state = 'AWAITED'
