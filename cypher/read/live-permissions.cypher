MATCH (permission:Permission {tenant: $tenant})
USING INDEX permission:Permission(tenant, id)
WHERE permission.id IS NOT NULL AND permission.removed IS NULL AND permission.builtIn IS NULL
RETURN permission {.*, implies: [(permission)-[:IMPLIES]->(implied) | implied.id]} AS node
