UNWIND $rows AS row
MERGE (apiKey:ApiKey {tenant: $tenant, id: row.id})
SET apiKey = row
WITH apiKey WHERE apiKey.removed
DELETE apiKey
