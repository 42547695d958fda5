MATCH (booked:Use {tenant: $tenant})
USING INDEX booked:Use(tenant, id)
WHERE booked.id > $after AND NOT booked.open
WITH booked ORDER BY booked.tenant, booked.id LIMIT $limit
RETURN properties(booked) AS node
