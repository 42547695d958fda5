UNWIND $rows AS row
MATCH (group:Group {tenant: $tenant, id: row.id})
CALL (group, row) {
  WITH group, row WHERE row.dropped <> []
  MATCH (group)-[link:MEMBER_OF]->(outer)
  WHERE outer.id IN row.dropped
  DELETE link
}
UNWIND row.added AS id
MATCH (outer:Group {tenant: $tenant, id: id})
CREATE (group)-[:MEMBER_OF]->(outer)
