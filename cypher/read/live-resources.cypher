MATCH (resource:Resource {tenant: $tenant})
USING INDEX resource:Resource(tenant, id)
WHERE resource.id IS NOT NULL
RETURN properties(resource) AS node
