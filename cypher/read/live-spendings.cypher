MATCH (spending:Spending {tenant: $tenant})
USING INDEX spending:Spending(tenant, id)
WHERE spending.id IS NOT NULL
RETURN properties(spending) AS node
