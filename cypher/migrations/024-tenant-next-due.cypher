CREATE INDEX locum_tenant_next_due IF NOT EXISTS
FOR (n:Tenant) ON (n.nextDue)
