MATCH (ability:Ability {tenant: $tenant})
USING INDEX ability:Ability(tenant, id)
WHERE ability.id IS NOT NULL AND ability.removed IS NULL
RETURN ability {.*, permissions: [(ability)-[:INCLUDES]->(permission) | permission.id]} AS node
