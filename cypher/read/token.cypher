MATCH (event:Event {tenant: $tenant, revision: $revision})
RETURN event.token AS token
