MATCH (rule:UsageRule {tenant: $tenant})
USING INDEX rule:UsageRule(tenant, id)
WHERE rule.id IS NOT NULL
RETURN properties(rule) AS node
