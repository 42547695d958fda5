// For grants that end and are otherwise as they were, which is all that most cascades do.
UNWIND $ids AS id
MATCH (grant:Grant {tenant: $tenant, id: id})
SET grant.state = 'ENDED', grant.endReason = $endReason, grant.endedAt = $endedAt
WITH grant
MATCH (source)-[live:DELEGATES]->(grant)
CREATE (source)-[ended:DELEGATED]->(grant)
SET ended = properties(live), ended.endReason = $endReason, ended.endedAt = $endedAt
DELETE live
