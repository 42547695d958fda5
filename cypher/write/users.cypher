UNWIND $rows AS row
MERGE (user:User {tenant: $tenant, id: row.id})
SET user = row
