CREATE INDEX locum_use_resource IF NOT EXISTS
FOR (n:Use) ON (n.tenant, n.resource, n.permission)
