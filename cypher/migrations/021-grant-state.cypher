CREATE INDEX locum_grant_state IF NOT EXISTS
FOR (n:Grant) ON (n.tenant, n.state)
