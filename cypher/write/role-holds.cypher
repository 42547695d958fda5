UNWIND $rows AS row
MATCH (grant:Grant {tenant: $tenant, id: row.id})
CALL (grant, row) {
  WITH grant, row WHERE row.dropped <> []
  MATCH (grant)<-[holds:HOLDS]-(role)
  WHERE role:Role AND role.id IN row.dropped
  DELETE holds
}
UNWIND row.added AS id
MATCH (role:Role {tenant: $tenant, id: id})
CREATE (grant)<-[:HOLDS]-(role)
