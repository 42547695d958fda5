CREATE INDEX locum_use_open IF NOT EXISTS
FOR (n:Use) ON (n.tenant, n.openSince)
