CREATE INDEX locum_tenant_dropping_at IF NOT EXISTS
FOR (n:Tenant) ON (n.droppingAt)
