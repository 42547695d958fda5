MATCH (grant:Grant {tenant: $tenant})
USING INDEX grant:Grant(tenant, state)
WHERE grant.state IN ['ACTIVE', 'PENDING']
RETURN properties(grant) AS node
