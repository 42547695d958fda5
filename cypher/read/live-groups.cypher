MATCH (group:Group {tenant: $tenant})
USING INDEX group:Group(tenant, id)
WHERE group.id IS NOT NULL AND group.removed IS NULL
RETURN group {.*, memberOf: [(group)-[:MEMBER_OF]->(outer) | outer.id]} AS node
