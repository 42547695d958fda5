UNWIND $rows AS row
MERGE (permission:Permission {tenant: $tenant, id: row.id})
SET permission = row
