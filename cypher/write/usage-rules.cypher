UNWIND $rows AS row
MERGE (rule:UsageRule {tenant: $tenant, id: row.id})
SET rule = row
WITH rule WHERE rule.removed
DELETE rule
