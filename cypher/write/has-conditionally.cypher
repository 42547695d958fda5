UNWIND $rows AS row
MATCH (role:Role {tenant: $tenant, id: row.id})
CALL (role, row) {
  WITH role, row WHERE row.dropped <> []
  MATCH (role)-[has:HAS]->(permission)
  WHERE permission.id IN row.dropped AND has.when IS NOT NULL
  DELETE has
}
UNWIND row.added AS added
MATCH (permission:Permission {tenant: $tenant, id: added.id})
CREATE (role)-[:HAS {when: added.when}]->(permission)
