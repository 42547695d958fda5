UNWIND $ids AS id
MATCH (grant:Grant {tenant: $tenant, id: id})
RETURN properties(grant) AS node
