UNWIND $rows AS row
MERGE (tally:TemplateUse {tenant: $tenant, id: row.id})
SET tally = row
WITH tally WHERE tally.removed
DELETE tally
