UNWIND $rows AS row
MATCH (grant:Grant {tenant: $tenant, id: row.id})
CALL (grant, row) {
  WITH grant, row WHERE row.dropped <> []
  MATCH (grant)-[gives:GIVES]->(permission)
  WHERE permission:Permission AND permission.id IN row.dropped
  DELETE gives
}
UNWIND row.added AS id
MATCH (permission:Permission {tenant: $tenant, id: id})
CREATE (grant)-[:GIVES]->(permission)
