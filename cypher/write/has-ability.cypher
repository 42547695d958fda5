UNWIND $rows AS row
MATCH (role:Role {tenant: $tenant, id: row.id})
CALL (role, row) {
  WITH role, row WHERE row.dropped <> []
  MATCH (role)-[has:HAS]->(ability)
  WHERE ability:Ability AND ability.id IN row.dropped
  DELETE has
}
UNWIND row.added AS id
MATCH (ability:Ability {tenant: $tenant, id: id})
CREATE (role)-[:HAS]->(ability)
