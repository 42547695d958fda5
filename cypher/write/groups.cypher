UNWIND $rows AS row
MERGE (group:Group {tenant: $tenant, id: row.id})
SET group = row
