UNWIND $rows AS row
MATCH (grant:Grant {tenant: $tenant, id: row.id})
CALL (grant, row) {
  WITH grant, row WHERE row.dropped <> []
  MATCH (grant)<-[holds:HOLDS]-(group)
  WHERE group:Group AND group.id IN row.dropped
  DELETE holds
}
UNWIND row.added AS id
MATCH (group:Group {tenant: $tenant, id: id})
CREATE (grant)<-[:HOLDS]-(group)
