UNWIND $positions AS position
MATCH (event:Event {tenant: $tenant, id: position})
RETURN position, event.at.epochMillis AS at
