UNWIND $rows AS row
MATCH (grant:Grant {tenant: $tenant, id: row.id})
CALL (grant, row) {
  WITH grant, row WHERE row.dropped <> []
  MATCH (grant)-[gives:GIVES]->(ability)
  WHERE ability:Ability AND ability.id IN row.dropped
  DELETE gives
}
UNWIND row.added AS id
MATCH (ability:Ability {tenant: $tenant, id: id})
CREATE (grant)-[:GIVES]->(ability)
