UNWIND $ids AS id
MATCH (session:Session {tenant: $tenant, id: id})
WHERE session.removed
RETURN session {.id} AS node
