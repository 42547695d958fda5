MATCH (rule:AdminRule {tenant: $tenant})
USING INDEX rule:AdminRule(tenant, id)
WHERE rule.id IS NOT NULL
RETURN properties(rule) AS node
