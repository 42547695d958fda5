MATCH (tenant:Tenant)
USING INDEX tenant:Tenant(id)
WHERE tenant.id > '' AND tenant.droppingAt IS NULL
WITH tenant.id AS id
MATCH (event:Event {tenant: id, name: 'eraseUser'})
USING INDEX event:Event(tenant, name, id)
WHERE event.id >= 0 AND event.finished IS NULL
RETURN id AS tenant, event.id AS position
