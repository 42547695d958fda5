MATCH (grant:Grant {tenant: $tenant, state: 'AWAITED'})
USING INDEX grant:Grant(tenant, state)
RETURN grant.id AS id
LIMIT 1
