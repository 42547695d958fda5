UNWIND $ids AS id
MATCH (grant:Grant {tenant: $tenant, id: id})
RETURN grant.id AS id, COUNT { (grant)<-[:DELEGATES|DELEGATED*]-() } AS value
