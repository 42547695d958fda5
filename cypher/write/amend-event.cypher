MATCH (event:Event {tenant: $tenant, id: $position})
SET event += $properties
