UNWIND $rows AS row
MERGE (template:Template {tenant: $tenant, id: row.id})
SET template = row
WITH template WHERE template.removed
DELETE template
