UNWIND $rows AS row
MERGE (booked:Use {tenant: $tenant, id: row.id})
SET booked = row
