// One that is over has an `endedAt` and no `openSince`, so past uses are not in this index.
MATCH (booked:Use {tenant: $tenant})
USING INDEX booked:Use(tenant, openSince)
WHERE booked.openSince IS NOT NULL
RETURN properties(booked) AS node
