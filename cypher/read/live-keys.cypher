MATCH (apiKey:ApiKey {tenant: $tenant})
USING INDEX apiKey:ApiKey(tenant, id)
WHERE apiKey.id IS NOT NULL
RETURN properties(apiKey) AS node
