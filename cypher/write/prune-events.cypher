// An event can be too large to delete in one transaction, so it first leaves the log, whole, by taking a negative id.
MATCH (event:Event {tenant: $tenant})
USING INDEX event:Event(tenant, id)
WHERE 0 <= event.id < $before
WITH event ORDER BY event.tenant, event.id LIMIT $events
WITH collect(event) AS events
FOREACH (event IN events | SET event.id = -1 - event.id REMOVE event.revision, event.name)
RETURN size(events) AS pruned
