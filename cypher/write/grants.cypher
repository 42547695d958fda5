UNWIND $rows AS row
MERGE (grant:Grant {tenant: $tenant, id: row.id})
SET grant = row
FOREACH (_ IN CASE row.kind WHEN 'delegation' THEN [1] ELSE [] END | SET grant:Delegation)
// A completed handover turns a delegation into an assignment.
FOREACH (_ IN CASE row.kind WHEN 'assignment' THEN [1] ELSE [] END | SET grant:Assignment REMOVE grant:Delegation)
