UNWIND $rows AS row
MERGE (block:Block {tenant: $tenant, id: row.id})
SET block = row
WITH block WHERE block.removed
DELETE block
