MATCH (template:Template {tenant: $tenant})
USING INDEX template:Template(tenant, id)
WHERE template.id IS NOT NULL
RETURN properties(template) AS node
