// Takes the lock, and shows that someone is still at work on the drop.
MATCH (tenant:Tenant {id: $tenant})
USING INDEX tenant:Tenant(id)
WHERE tenant.origin = $origin AND tenant.droppingAt IS NOT NULL
SET tenant.droppingAt = datetime.realtime()
RETURN tenant.id AS tenant
