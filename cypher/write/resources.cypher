UNWIND $rows AS row
MERGE (resource:Resource {tenant: $tenant, id: row.id})
SET resource = row
WITH resource WHERE resource.removed
DELETE resource
