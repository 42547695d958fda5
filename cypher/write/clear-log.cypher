// An empty tenant has its first event, and perhaps refused writes.
MATCH (event:Event {tenant: $tenant})
USING INDEX event:Event(tenant, id)
WHERE event.id IS NOT NULL
DETACH DELETE event
