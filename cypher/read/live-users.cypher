MATCH (user:User {tenant: $tenant})
USING INDEX user:User(tenant, id)
WHERE user.id IS NOT NULL AND user.removed IS NULL
RETURN user {.*, memberOf: [(user)-[:MEMBER_OF]->(group) | group.id]} AS node
