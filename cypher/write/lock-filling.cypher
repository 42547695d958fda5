// Takes the lock, and shows that someone is still at work. Any drop that has begun since has changed `droppingAt`.
MATCH (tenant:Tenant {id: $tenant})
USING INDEX tenant:Tenant(id)
SET tenant.lock = true
REMOVE tenant.lock
WITH tenant WHERE tenant.origin = $claim AND tenant.droppingAt = datetime('9999-12-31T00:00Z')
SET tenant.restoringAt = datetime.realtime()
RETURN tenant.id AS tenant
