UNWIND $rows AS row
MERGE (disclosure:Disclosure {tenant: $tenant, id: row.id})
SET disclosure = row
WITH disclosure WHERE disclosure.removed
DELETE disclosure
