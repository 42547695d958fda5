UNWIND $ids AS id
MATCH (grant:Grant {tenant: $tenant, id: id})
USING INDEX grant:Grant(tenant, id)
WHERE grant.state = 'ENDED'
RETURN properties(grant) AS node
