MATCH (receipt:Receipt {tenant: $tenant})
USING INDEX receipt:Receipt(tenant, id)
WHERE receipt.id > $after
WITH receipt ORDER BY receipt.tenant, receipt.id LIMIT $limit
RETURN properties(receipt) AS node
