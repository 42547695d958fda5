UNWIND $rows AS row
MERGE (spending:Spending {tenant: $tenant, id: row.id})
SET spending = row
WITH spending WHERE spending.removed
DELETE spending
