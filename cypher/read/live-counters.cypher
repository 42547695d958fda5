MATCH (counter:Counter {tenant: $tenant})
USING INDEX counter:Counter(tenant, id)
WHERE counter.id IS NOT NULL
RETURN properties(counter) AS node
