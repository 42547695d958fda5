UNWIND $rows AS row
MATCH (user:User {tenant: $tenant, id: row.id})
CALL (user, row) {
  WITH user, row WHERE row.dropped <> []
  MATCH (user)-[link:MEMBER_OF]->(group)
  WHERE group.id IN row.dropped
  DELETE link
}
UNWIND row.added AS id
MATCH (group:Group {tenant: $tenant, id: id})
CREATE (user)-[:MEMBER_OF]->(group)
