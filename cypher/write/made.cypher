UNWIND $rows AS row
MATCH (grant:Grant {tenant: $tenant, id: row.id})
CALL (grant, row) {
  WITH grant, row WHERE row.dropped <> []
  MATCH (grant)<-[made:MADE]-(delegator)
  WHERE delegator.id IN row.dropped
  DELETE made
}
UNWIND row.added AS id
MATCH (delegator:User {tenant: $tenant, id: id})
CREATE (grant)<-[:MADE]-(delegator)
