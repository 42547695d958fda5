UNWIND $rows AS row
MERGE (receipt:Receipt {tenant: $tenant, id: row.id})
SET receipt = row
