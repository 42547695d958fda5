MATCH (block:Block {tenant: $tenant})
USING INDEX block:Block(tenant, id)
WHERE block.id IS NOT NULL
RETURN properties(block) AS node
