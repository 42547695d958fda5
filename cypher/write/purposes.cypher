UNWIND $rows AS row
MERGE (purpose:Purpose {tenant: $tenant, id: row.id})
SET purpose = row
WITH purpose WHERE purpose.removed
DELETE purpose
