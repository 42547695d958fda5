MATCH (rule:Constraint {tenant: $tenant})
USING INDEX rule:Constraint(tenant, id)
WHERE rule.id IS NOT NULL
RETURN properties(rule) AS node
