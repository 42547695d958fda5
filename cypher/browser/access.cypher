// A person's access
// The live grants to them, to their groups and to the roles that they are assigned; what each gives; and where each
// loan comes from. Conditions, exclusions and blocks are not drawn: only a check says what is allowed.
// :param {tenant: 'default', id: 'hal'}
MATCH (user:User {tenant: $tenant, id: $id})
CALL (user) {
  MATCH reach = (user)-[:MEMBER_OF*0..]->()-[:HOLDS]->(grant:Grant)
  RETURN reach, grant
  UNION
  MATCH reach = (user)-[:MEMBER_OF*0..]->()-[:HOLDS]->(own:Assignment)-[:GIVES]->(:Role)-[:HOLDS]->(grant:Grant)
  WHERE own.state = 'ACTIVE'
  RETURN reach, grant
}
WITH reach, grant WHERE grant.state <> 'ENDED' LIMIT 100
RETURN reach,
  COLLECT { MATCH path = (grant)-[:GIVES]->() RETURN path LIMIT 20 } AS gives,
  COLLECT { MATCH path = (grant)<-[:DELEGATES*]-(:Assignment) RETURN path } AS source
