UNWIND $ids AS id
MATCH (receipt:Receipt {tenant: $tenant, id: id})
RETURN properties(receipt) AS node
