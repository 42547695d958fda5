MATCH (event:Event {tenant: $tenant, id: $position})
WHERE event.token = $token
RETURN event.id AS position
