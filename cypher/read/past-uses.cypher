UNWIND $ids AS id
MATCH (booked:Use {tenant: $tenant, id: id})
USING INDEX booked:Use(tenant, id)
WHERE NOT booked.open
RETURN properties(booked) AS node
