MATCH (tenant:Tenant {id: $tenant})
SET tenant.lock = true
REMOVE tenant.lock
WITH tenant WHERE tenant.droppingAt IS NULL
SET tenant.droppingAt = datetime.realtime(), tenant.nextDue = null
RETURN tenant.origin AS origin
