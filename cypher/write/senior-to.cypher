UNWIND $rows AS row
MATCH (role:Role {tenant: $tenant, id: row.id})
CALL (role, row) {
  WITH role, row WHERE row.dropped <> []
  MATCH (role)-[link:SENIOR_TO]->(junior)
  WHERE junior.id IN row.dropped
  DELETE link
}
UNWIND row.added AS id
MATCH (junior:Role {tenant: $tenant, id: id})
CREATE (role)-[:SENIOR_TO]->(junior)
