UNWIND $rows AS row
MATCH (permission:Permission {tenant: $tenant, id: row.id})
CALL (permission, row) {
  WITH permission, row WHERE row.dropped <> []
  MATCH (permission)-[implies:IMPLIES]->(implied)
  WHERE implied.id IN row.dropped
  DELETE implies
}
UNWIND row.added AS id
MATCH (implied:Permission {tenant: $tenant, id: id})
CREATE (permission)-[:IMPLIES]->(implied)
