UNWIND $rows AS row
MATCH (ability:Ability {tenant: $tenant, id: row.id})
CALL (ability, row) {
  WITH ability, row WHERE row.dropped <> []
  MATCH (ability)-[includes:INCLUDES]->(permission)
  WHERE permission.id IN row.dropped
  DELETE includes
}
UNWIND row.added AS id
MATCH (permission:Permission {tenant: $tenant, id: id})
CREATE (ability)-[:INCLUDES]->(permission)
