UNWIND $rows AS row
MERGE (ability:Ability {tenant: $tenant, id: row.id})
SET ability = row
