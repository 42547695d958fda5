UNWIND $rows AS row
MATCH (grant:Grant {tenant: $tenant, id: row.id})
CALL (grant, row) {
  WITH grant, row WHERE row.dropped <> []
  MATCH (grant)-[gives:GIVES]->(role)
  WHERE role:Role AND role.id IN row.dropped
  DELETE gives
}
UNWIND row.added AS id
MATCH (role:Role {tenant: $tenant, id: id})
CREATE (grant)-[:GIVES]->(role)
