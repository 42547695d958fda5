UNWIND $rows AS row
MERGE (role:Role {tenant: $tenant, id: row.id})
SET role = row
