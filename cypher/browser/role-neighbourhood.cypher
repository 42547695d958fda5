// Around a role
// Its seniors and juniors, two steps each way, and some of what it has itself.
// :param {tenant: 'default', id: 'release-engineer'}
MATCH (role:Role {tenant: $tenant, id: $id})
RETURN role,
  COLLECT { MATCH path = (role)<-[:SENIOR_TO*1..2]-() RETURN path LIMIT 50 } AS seniors,
  COLLECT { MATCH path = (role)-[:SENIOR_TO*1..2]->() RETURN path LIMIT 50 } AS juniors,
  COLLECT { MATCH path = (role)-[:HAS]->()-[:INCLUDES*0..1]->() RETURN path LIMIT 50 } AS own
