UNWIND $ids AS entry
MATCH (grant:Grant {tenant: $tenant, entry: entry})
USING INDEX grant:Grant(tenant, entry)
WHERE grant.state = 'ENDED'
RETURN properties(grant) AS node
