UNWIND $rows AS row
MATCH (role:Role {tenant: $tenant, id: row.id})
CALL (role, row) {
  WITH role, row WHERE row.dropped <> []
  MATCH (role)-[has:HAS]->(permission)
  WHERE permission:Permission AND permission.id IN row.dropped AND has.when IS NULL
  DELETE has
}
UNWIND row.added AS id
MATCH (permission:Permission {tenant: $tenant, id: id})
CREATE (role)-[:HAS]->(permission)
