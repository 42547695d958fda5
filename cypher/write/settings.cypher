UNWIND $rows AS row
MERGE (setting:Setting {tenant: $tenant, id: row.id})
SET setting = row
WITH setting WHERE setting.removed
DELETE setting
