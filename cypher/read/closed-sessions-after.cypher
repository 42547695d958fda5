MATCH (session:Session {tenant: $tenant})
USING INDEX session:Session(tenant, id)
WHERE session.id > $after AND session.removed
WITH session ORDER BY session.tenant, session.id LIMIT $limit
RETURN session {.id} AS node
