// A closed session has no `until`.
MATCH (session:Session {tenant: $tenant})
USING INDEX session:Session(tenant, until)
WHERE session.until IS NOT NULL
RETURN properties(session) AS node
