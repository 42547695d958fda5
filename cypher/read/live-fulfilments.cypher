MATCH (fulfilment:Fulfilment {tenant: $tenant})
USING INDEX fulfilment:Fulfilment(tenant, id)
WHERE fulfilment.id IS NOT NULL
RETURN properties(fulfilment) AS node
