// The far date marks a restore, which a drop ends.
MATCH (tenant:Tenant {id: $tenant})
SET tenant.lock = true
REMOVE tenant.lock
WITH tenant WHERE tenant.droppingAt IS NULL OR tenant.droppingAt = datetime('9999-12-31T00:00Z')
SET tenant.droppingAt = datetime.realtime(), tenant.nextDue = null
RETURN tenant.origin AS origin
