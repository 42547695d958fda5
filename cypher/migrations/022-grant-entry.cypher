CREATE INDEX locum_grant_entry IF NOT EXISTS
FOR (n:Grant) ON (n.tenant, n.entry)
