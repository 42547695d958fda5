// A delegation tree
// The path from an assignment down to a grant, all that is lent on from there, and who holds each.
// :param {tenant: 'default', id: 'user:fay/engineering-lead'}
MATCH (start:Grant {tenant: $tenant, id: $id})
CALL (start) {
  MATCH (start)<-[:DELEGATES|DELEGATED*0..]-(grant) RETURN grant
  UNION
  MATCH (start)-[:DELEGATES*]->(grant) RETURN grant LIMIT 150
}
MATCH holder = ()-[:HOLDS]->(grant)
OPTIONAL MATCH link = ()-[:DELEGATES|DELEGATED]->(grant)
RETURN holder, link
