UNWIND $rows AS row
MERGE (fulfilment:Fulfilment {tenant: $tenant, id: row.id})
SET fulfilment = row
WITH fulfilment WHERE fulfilment.removed
DELETE fulfilment
