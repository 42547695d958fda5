MATCH (rule:DelegationRule {tenant: $tenant})
USING INDEX rule:DelegationRule(tenant, id)
WHERE rule.id IS NOT NULL
RETURN properties(rule) AS node
