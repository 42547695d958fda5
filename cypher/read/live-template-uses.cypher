MATCH (tally:TemplateUse {tenant: $tenant})
USING INDEX tally:TemplateUse(tenant, id)
WHERE tally.id IS NOT NULL
RETURN properties(tally) AS node
