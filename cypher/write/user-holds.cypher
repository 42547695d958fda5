UNWIND $rows AS row
MATCH (grant:Grant {tenant: $tenant, id: row.id})
CALL (grant, row) {
  WITH grant, row WHERE row.dropped <> []
  MATCH (grant)<-[holds:HOLDS]-(user)
  WHERE user:User AND user.id IN row.dropped
  DELETE holds
}
UNWIND row.added AS id
MATCH (user:User {tenant: $tenant, id: id})
CREATE (grant)<-[:HOLDS]-(user)
