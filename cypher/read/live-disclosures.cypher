MATCH (disclosure:Disclosure {tenant: $tenant})
USING INDEX disclosure:Disclosure(tenant, id)
WHERE disclosure.id IS NOT NULL
RETURN properties(disclosure) AS node
