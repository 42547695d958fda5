UNWIND $rows AS row
MERGE (counter:Counter {tenant: $tenant, id: row.id})
SET counter = row
WITH counter WHERE counter.removed
DELETE counter
