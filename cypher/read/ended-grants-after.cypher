MATCH (grant:Grant {tenant: $tenant})
USING INDEX grant:Grant(tenant, id)
WHERE grant.id > $after AND grant.state = 'ENDED'
WITH grant ORDER BY grant.tenant, grant.id LIMIT $limit
RETURN properties(grant) AS node
