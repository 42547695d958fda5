MATCH (purpose:Purpose {tenant: $tenant})
USING INDEX purpose:Purpose(tenant, id)
WHERE purpose.id IS NOT NULL
RETURN properties(purpose) AS node
