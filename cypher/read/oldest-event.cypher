// One with a negative id has been pruned, and waits to be deleted.
MATCH (event:Event {tenant: $tenant})
USING INDEX event:Event(tenant, id)
WHERE event.id >= 0
RETURN event.id AS position, event.revision AS revision, event.at.epochMillis AS at
ORDER BY event.tenant, event.id
LIMIT 1
