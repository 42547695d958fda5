MATCH (role:Role {tenant: $tenant})
USING INDEX role:Role(tenant, id)
WHERE role.id IS NOT NULL AND role.removed IS NULL
RETURN role {
  .*,
  juniors: [(role)-[:SENIOR_TO]->(junior) | junior.id],
  permissions: [(role)-[has:HAS]->(item) WHERE item:Permission AND has.when IS NULL | item.id],
  abilities: [(role)-[:HAS]->(item) WHERE item:Ability | item.id]
} AS node
